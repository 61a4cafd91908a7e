// A service that says which database each tenant lives on. Run as many copies as you like on the same STATE.
//
//   node tenant-service.mjs STATE [PORT]     STATE is a file or a postgres:// URL
//
//   PUT    /tenants/acme?size=40    places a tenant       GET /tenants/acme        where it belongs now
//   DELETE /tenants/acme            removes it            GET /decisions?after=7   for the worker that moves data
//
// A client that sends an Idempotency-Key header can safely repeat a request whose answer it never got.
import { createServer } from "node:http";
import { InputError, NoRoomError } from "tierfit";
import { openFleet } from "tierfit/store";

const [state, port = 8080] = process.argv.slice(2);
const machines = ["db-1", "db-2", "db-3"].map((name) => ({ name, capacity: 100 }));
const store = await openFleet(state, { machines, onNotice: console.error });

async function answer({ method, url, headers }) {
  const { pathname, searchParams } = new URL(url, "http://localhost");
  const [, resource, name = ""] = pathname.split("/");
  const id = decodeURIComponent(name);
  const key = headers["idempotency-key"];
  switch (`${method} ${resource}`) {
    case "PUT tenants":
      return store.add({ id, size: searchParams.get("size") }, { key });
    case "DELETE tenants":
      return store.remove(id, { key });
    case "GET tenants":
      return store.placementOf(id);
    case "GET decisions": {
      const page = [];
      for await (const decision of store.decisions(Number(searchParams.get("after")))) {
        if (page.push(decision) === 100) break;
      }
      return page;
    }
  }
}

const server = createServer(async (request, response) => {
  const send = (status, body) =>
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  try {
    const body = await answer(request);
    send(body ? 200 : 404, body ?? { error: "not found" });
  } catch (error) {
    const isMistake = error instanceof InputError || error instanceof URIError;
    send(error instanceof NoRoomError ? 409 : isMistake ? 400 : 503, { error: error.message });
  }
});
server.listen(Number(port), "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
process.once("SIGTERM", () => server.close(() => store.close()));
