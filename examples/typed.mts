// Two machines from TypeScript. With the .mts ending it is a module, even in a CommonJS project:
//
//   npx tsc --strict --module nodenext typed.mts && node typed.mjs
import { createScheduler, type Job, type Move } from "tierfit";

// Without the annotation, TypeScript takes `grade` for any number, and a job's grade is only 1 or 2.
const jobs: Job[] = [
  { id: "logs", size: 30 },
  { id: "model", size: 60, grade: 1 },
  { id: "video", size: 100 },
];

const describe = ({ id, from, to }: Move): string => `move ${id} from machine ${from} to machine ${to}`;

const scheduler = createScheduler({ capacity: 100 });
for (const job of jobs) {
  const { machine, moves } = scheduler.add(job);
  for (const move of moves) console.log(describe(move));
  console.log(`put ${job.id} on machine ${machine}`);
}
