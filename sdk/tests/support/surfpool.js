// With no shared localnet, each test file starts one on Surfpool, whose clock it can move without disturbing another.
import { hasSurfpool } from "../../../app/localnet/localnet.ts";
import shareLocalnet from "./localnet.js";

export default function setUp(project) {
  if (process.env.LASTCALL_LOCALNET || !hasSurfpool()) return shareLocalnet(project);
}
