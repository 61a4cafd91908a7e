// The names by which a column is known, for each role and from the surest down. A name is matched as lower-case
// words, less its unit.

const JOBS = {
  id: [
    /^id$/,
    /^(job|task|test|node) ?id$/,
    /^(job ?|task ?|test ?)?name$/,
    /^(job|task|test|test ?case|spec)$/,
    /^(file ?)?path$/,
    /^file( ?name)?$/,
    /^(key|uuid|identifier|label|title|item|folder|directory|url)$/,
    / (id|name)$/,
  ],
  size: [
    /^size$/,
    // The empty name is that of a column called by its unit alone, such as "bytes".
    /^(duration|elapsed( ?time)?|(run|wall|processing|execution|exec) ?time|(file|job) ?size|)$/,
    /\b(size|duration|elapsed|run ?time|wall ?time)\b/,
    /^(time|time taken|length|weight|cost|load|work|effort|estimate|amount)$/,
    /^bytes on disk$/,
  ],
  grade: [/^(job )?grade$/, /^(gos|grade of service)$/, /^(is )?restricted$/],
  group: [],
  machine: [
    /^machine ?name$/,
    /^machine$/,
    // "nodeid", in one word, is what pytest calls a test.
    /^(current )?(machine|node|host|server)( ?name| id)?$/,
    /^(current )?(worker|runner|broker|disk|drive)( ?name| id)?$/,
    /^(osd|mount( ?point)?)$/,
  ],
  pinned: [/^(is )?pinned$/, /^(is )?(pin|fixed|locked|immovable)$/],
  // A rule changes a plan, so only its own name will do.
  apart: [/^apart$/],
  spread: [/^spread$/],
  needs: [/^needs$/],
  // What an event may have besides.
  event: [/^event( type)?$/],
  key: [/^((event|idempotency) )?key$/],
  name: [/^name$/],
  tier: [/^tier( name)?$/],
  weight: [/^weight$/],
  capacity: [/\bcapacity$/],
  zone: [/^zone$/, /^rack$/, /^(availability zone|az|failure domain|rack id)$/],
  labels: [/^labels$/],
  free: [/^(disk )?(avail(able)?|free)( space)?$/, /^space (available|free)$/],
  used: [/^(disk )?used( space)?$/, /^space used$/],
  budget: [/^budget$/],
  tolerance: [/^tolerance$/],
  maxMoves: [/^max ?moves$/],
  level: [/^level$/],
  atOnce: [/^at ?once$/],
  // Where a test is.
  file: [/^file( ?name| ?path)?$/, /^(path|spec)$/],
  suite: [/^(test ?)?suite$/],
  classname: [/^class( ?name)?$/],
} satisfies Record<string, RegExp[]>;

export type Role = keyof typeof JOBS;

/** What operators call their jobs. The pair does without, since it has always named such jobs by position. */
const TENANT = /^(tenant|shard|container|pod|vm|customer|database|table|index)( ?id| ?name)?$/;
const FLEET = { ...JOBS, id: [...JOBS.id.toSpliced(-1, 0, TENANT), /^(pg|vmid)$/] };

const CAPACITY = [...JOBS.capacity, /^(total (space|disk)|(disk|space) total)$/];

/** A machine's name stands in the place of an id, and what it can take in the place of a size. */
const MACHINES = {
  ...JOBS,
  id: [
    /^name$/,
    ...JOBS.machine,
    /^id$/,
    /^(path|mount( ?point|ed on)?|folder|directory|volume)$/,
    /^(machine|node|host|server|runner|disk)s$/,
  ],
  capacity: CAPACITY,
  size: [...CAPACITY, ...JOBS.weight, /^((disk|total) )?(size|)$/],
  grade: [...JOBS.tier, /^grade$/],
};

/** By what a file is read for. */
export const VOCABULARIES = {
  jobs: JOBS,
  events: FLEET,
  placement: FLEET,
  machines: MACHINES,
  timings: JOBS,
};

export type Subject = keyof typeof VOCABULARIES;

/** What a file is read for, and the columns that were asked for by name. Some roles may take several. */
export interface Search {
  readonly subject: Subject;
  readonly wanted: { readonly [role in Role]?: readonly string[] | undefined };
}
