// A tenant and its standby, from TypeScript. With the .mts ending it is a module, even in a CommonJS project:
//
//   npx tsc --strict --module nodenext standby.mts && node standby.mjs
import { createFleet, type FleetJob, type FleetMachine } from "tierfit";

const machines: FleetMachine[] = [
  { name: "db-1", zone: "a", capacity: 100, has: { cpu: 8 } },
  { name: "db-2", zone: "a", capacity: 100, has: { cpu: 8 } },
  { name: "db-3", zone: "b", capacity: 100, has: { cpu: 8 } },
];
const copies: FleetJob[] = [
  { id: "acme/main", size: 40, apart: "acme", uses: { cpu: 4 } },
  { id: "acme/standby", size: 40, apart: "acme", uses: { cpu: 1 } },
];

const fleet = createFleet({ machines });
console.log(fleet.addAll(copies).machines); // [ 'db-1', 'db-3' ]
