// What sales and entrances both ask before they open.
import { atBoxOffice, type Client } from "../client.js";
import { LastcallError } from "../errors.js";

/** Throws unless the box office is deployed, since an exchange can be deployed alone. */
export async function checkBoxOffice(client: Client): Promise<void> {
  const { programAddress } = atBoxOffice(client);
  const config = { encoding: "base64", dataSlice: { offset: 0, length: 0 } } as const;
  const { value } = await client.rpc.getAccountInfo(programAddress, config).send();
  if (!value?.executable) {
    throw new LastcallError("NoBoxOffice", `There is no box office at ${programAddress} on this network`);
  }
}
