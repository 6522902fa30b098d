import { localnet } from "../../../sdk/tests/support/chain.js";

/**
 * Counts what a page receives from the node and from a server's API, as Chromium reports it, with
 * its headers. The app's own files are left out. Pass `prepare` to `visit`.
 */
export function watchTraffic() {
  let answers = [];
  async function measure(request) {
    const isNode = request.url().startsWith(localnet.url);
    const sizes = await request.sizes();
    const { method, params } = (isNode && request.postDataJSON()) || {};
    return { isNode, method, params, bytes: sizes.responseHeadersSize + sizes.responseBodySize };
  }
  return {
    prepare(page) {
      page.on("requestfinished", (request) => {
        const isData = request.url().startsWith(localnet.url) || request.url().includes("/v1/");
        if (isData) answers.push(measure(request).catch(() => []));
      });
    },
    /** What has come since the last call. */
    async take() {
      const taking = answers;
      answers = [];
      const taken = (await Promise.all(taking)).flat();
      return {
        bytes: taken.reduce((sum, { bytes }) => sum + bytes, 0),
        fromServer: taken.filter(({ isNode }) => !isNode).length,
        methods: taken.flatMap(({ method }) => method ?? []),
        searches: taken.filter(({ method }) => method === "getProgramAccounts").map(({ params }) => params),
      };
    },
  };
}
