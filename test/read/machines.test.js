// Machines, read for the jobs that stand on them.
import { describe, expect, test } from "vitest";
import { readMachines, readPlacement } from "../../src/read/index.js";
import { heard } from "./support.js";

async function fleet(content, jobs = "id,size\na,0", options = {}, jobOptions = {}) {
  return heard(readMachines, content, { placement: await readPlacement(jobs, jobOptions), ...options });
}
const capacities = ({ machines }) =>
  Object.fromEntries(machines.map(({ name, capacity }) => [name, Number(capacity)]));
const [K, M, G] = [2 ** 10, 2 ** 20, 2 ** 30];

describe("a machine's room is what is free plus its listed jobs", () => {
  const JOBS = "path,size,disk\nf,1MiB,/a";

  test.each([
    [
      "POSIX df",
      `Filesystem 1024-blocks Used Available Capacity Mounted on
/dev/sda          9000 7000      2000      78% /a
/dev/sdb          9000   10      8990       1% /My Disk`,
      { "/a": 2000 * K + M, "/My Disk": 8990 * K },
    ],
    [
      "GNU df -hT --total, with the system's own mounts",
      `Filesystem     Type   Size  Used Avail Use% Mounted on
tmpfs          tmpfs  1.6G  2.0M  1.6G   1% /run
/dev/sda       ext4    10G  7.0G  2.5G  74% /a
/dev/sdc1      vfat   512M  6.0M  506M   2% /boot/efi
total          -       12G  7.0G  4.6G  61% -`,
      { "/a": 2.5 * G + M },
    ],
    [
      "df with mounts that are no disks",
      `Filesystem Type          1K-blocks Used Available Use% Mounted on
/dev/sda   ext4               9000 7000      2000  78% /a
tmpfs      tmpfs              9000    0      9000   0% /tmp
overlay    overlay            9000 7000      2000  78% /var/lib/docker/overlay2/x/merged
a:b        fuse.mergerfs      9000 7000      2000  78% /pool`,
      { "/a": 2000 * K + M },
    ],
    ["a share that is used", "name,capacity,used\n/a,100MiB,88%", { "/a": 13 * M }],
    ["a share that the name marks", "name,capacity,Free %\n/a,100MiB,2.5", { "/a": 3.5 * M }],
    [
      "BusyBox df -m",
      `Filesystem           1M-blocks      Used Available Use% Mounted on
/dev/mapper/a-very-long-name
                           100        60        40  60% /a
/dev/sdb                   100         0       100   0% /b`,
      { "/a": 41 * M, "/b": 100 * M },
    ],
    [
      "macOS df",
      `Filesystem    512-blocks  Used Available Capacity iused ifree %iused  Mounted on
/dev/disk2s1        9000  5000      4000    56%     10   900    1%   /a
map auto_home          0     0         0   100%      0     0     -   /System/Volumes/Data/home`,
      { "/a": 2000 * K + M },
    ],
    [
      "AIX df -g",
      `Filesystem    GB blocks      Free %Used    Iused %Iused Mounted on
/dev/hd1           4.00      1.50   63%      120     1% /a`,
      { "/a": 1.5 * G + M },
    ],
    [
      "Solaris df -k",
      "Filesystem  kbytes  used  avail capacity  Mounted on\n/dev/dsk/c0   9000  7000   2000    78%    /a",
      { "/a": 2000 * K + M },
    ],
    [
      "Elasticsearch",
      `shards disk.used disk.avail disk.total host     node
     3       6gb        2gb        8gb 10.0.0.1 es-1
     2                                          UNASSIGNED`,
      { "es-1": 2 * G },
    ],
    [
      "Ceph",
      `ID  CLASS  WEIGHT   REWEIGHT  SIZE     RAW USE  DATA    META     AVAIL    %USE   STATUS  TYPE NAME
-1         0.01900         -   20 GiB    5 GiB   4 GiB    1 GiB   15 GiB  25.00          root default
 0    ssd  0.00980   1.00000   10 GiB  4.5 GiB   4 GiB  512 MiB  5.5 GiB  45.00      up      osd.0
 1         0.00980   1.00000   10 GiB  512 MiB     0 B  512 MiB  9.5 GiB   5.00      up      osd.1
                       TOTAL   20 GiB    5 GiB   4 GiB    1 GiB   15 GiB  25.00
MIN/MAX VAR: 0.20/1.80  STDDEV: 20.00`,
      { 0: 5.5 * G, 1: 9.5 * G },
    ],
    [
      "ClickHouse",
      `   ┌─name─┬─free_space─┬─total_space─┐
1. │ cold │    3000000 │     9000000 │ -- 9.00 million
   └──────┴────────────┴─────────────┘`,
      { cold: 3e6 },
    ],
    ["a table of what is used", "name,capacity_mb,used\n/a,10,4\n/b,10,0", { "/a": 6e6 + M, "/b": 1e7 }],
  ])("in %s", async (_tool, content, expected) => {
    const result = await fleet(content, JOBS);
    expect([capacities(result), result.unit]).toEqual([expected, "bytes"]);
    expect([...result.warnings, ...result.remarks].join()).toMatch(/plus its listed jobs/);
  });

  test("which is a warning until it is confirmed, and never more than the whole", async () => {
    const content = "name,capacity,free\nm,100,10\nn,100,90";
    const jobs = "id,size,machine\na,5,m\nb,30,n";
    expect((await fleet(content, jobs)).warnings).toEqual([
      expect.stringMatching(/--fleet-column free=free/),
    ]);
    const confirmed = await fleet(content, jobs, { columns: { free: "free" } });
    expect([capacities(confirmed), confirmed.warnings]).toEqual([{ m: 15, n: 100 }, []]);
    expect(capacities(await fleet(content, jobs, { ignore: ["free"] }))).toEqual({ m: 100, n: 100 });
  });

  test.each(["yes\nn,9,no", "1\nn,9,0"])("unless available only says whether it is: %j", async (rest) => {
    expect(capacities(await fleet(`name,capacity,available\nm,9,${rest}`))).toEqual({ m: 9, n: 9 });
  });
});

test("a path's machine is the deepest mount that it is under", async () => {
  const machines = ["/", "/mnt/a", "/mnt/a/b/"].map((name) => ({ name }));
  const { jobs } = await readPlacement("1\t/mnt/a/x\n2\t/mnt/a/b/y z\n3\t/mnt/ab/w", { machines });
  expect(jobs.map(({ machine }) => machine)).toEqual(["/mnt/a", "/mnt/a/b/", "/"]);
});

describe("the machines' columns", () => {
  test.each([
    ["node,maxmem,mem\nm,64,3", "id,maxmem\na,1", {}, { size: "maxmem" }, { name: "m", capacity: "64" }],
    ["owner,node\nme,m", undefined, { ignore: ["node"] }, {}, { name: "m" }],
    ["node,cpu\nm,3500m", "id,cpu\na,1", {}, { size: "cpu" }, { name: "m", capacity: "3.5" }],
    ["node,capacity\nm,3500m", "id,cpu\na,1", {}, { size: "cpu" }, { name: "m", capacity: "3.5" }],
    [
      "host,node,disk_gb,weight,class,dc\nh,m,2,7,1,z",
      undefined,
      { columns: { name: "node", capacity: "disk_gb", tier: "class", zone: "dc" } },
      {},
      { name: "m", tier: 1, capacity: "2000000000", zone: "z" },
    ],
    [
      'name,disk_capacity,cpu_capacity,cards,count,rack,labels\nm,9,4,<none>,3,r,"ssd, t4"',
      "id,size,uses.cpu,uses.gpu\na,1,1,1",
      { columns: { gpu: "cards" }, resources: ["count"] },
      {},
      { name: "m", capacity: "9", has: { cpu: "4", gpu: "0", count: "3" }, zone: "r", labels: ["ssd", "t4"] },
    ],
    ['[{"name":"m","has":{"gpu":"t4"},"labels":[{"a":1}]}]', undefined, {}, {}, { name: "m" }],
    ['name,capacity\nm,"2,500"\nn,"1,000.5"', undefined, {}, {}, { name: "m", capacity: "2500" }],
  ])("%j", async (content, jobs, options, jobOptions, first) => {
    expect((await fleet(content, jobs, options, jobOptions)).machines[0]).toEqual(first);
  });

  test.each([
    ["name,cpu\nm,4\nn,", "id,size,uses.cpu\na,1,1", {}, /line 3: machine "n" has no cpu, but "m" has/],
    ["name,zone\nm,\nn,z", "id,size,apart\na,1,p", {}, /line 2: machine "m" has no zone, but "n" has/],
    ["name,ram\nm,1h", "id,size,uses.ram\na,1,1GB", {}, /ram in bytes, but the machines in seconds/],
    [
      "name,size\nm,1",
      undefined,
      { columns: { capacity: "disk" } },
      /no column "disk" for --fleet-column capacity/,
    ],
    ["name,disk\nm,1", undefined, { columns: { capcity: "disk" } }, /cannot choose "capcity"/],
    ["host,node\na,b", undefined, {}, /--fleet-column name=/],
    ["name,capacity\nm,96%", undefined, {}, /"96%" is a share/],
  ])("%j is refused", async (content, jobs, options, message) => {
    await expect(fleet(content, jobs, options)).rejects.toThrow(message);
  });

  test.each([
    ["name,capacity,cpu\nm,9,4", "id,size,cpu\na,1,1", /--level cpu; .* --limit cpu/],
    ["name,capacity,cores\nm,9,4", "id,size,uses.cpu\na,1,1", /no limit.* --fleet-column cpu=/],
    ["name,ram\nm,64", "id,size,uses.ram\na,1,1GB", /ram in bytes, but the machines without a unit/],
    ["name,disk_gb\nm,4", undefined, /taken as equal.* --fleet-column capacity=disk_gb/],
    ["name,teir,capacity\nm,1,4", undefined, /"teir" .* --fleet-column tier=teir/],
    ["name,capcity\nm,4", undefined, /"capcity" .* --fleet-column capacity=capcity/],
    ["name,zone\nm,eu-1\nn,EU_1", "id,size,apart\na,1,p", /"eu-1" and "EU_1" are taken as two zones/],
    ["name,capacity,remaining\nm,4TB,1GB", undefined, /"remaining" .* --fleet-column free=remaining/],
    ["name,capacity,use%,cpu_usage\nm,4TB,97%,3", undefined, /"use%" .* --fleet-column used="use%"/],
    ["name,weight,free\nm,1,4GB", undefined, /--fleet-column free=free --ignore weight/],
    ["Filesystem Size Used Avail Use% Mounted on\n/dev/a 4.0T 29k 3.8T 1% /a", undefined, /df -H/],
    ["name,status\nm,Ready\nn,NotReady", undefined, /line 3: machine "n" has "NotReady"/],
    ["name,isSchedulable\nm,true\nn,false", undefined, /machine "n" has "false" .* --drain/],
    ["name,capacity,cordoned\nm,4,0\nn,4,1", undefined, /machine "n" has "1" .* --drain/],
    ["name,capacity,cores,gpus\nm,9,4,1", "id,size,cpu\na,1,1", /--fleet-column cpu=cores with --level/],
    ["name,broker.rack\nm,a", "id,size,apart\na,1,p", /--fleet-column zone=broker.rack/],
  ])("%j gets one warning", async (content, jobs, warning) => {
    expect((await fleet(content, jobs)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test("a zone on only some machines is no fault until there are copies", async () => {
    expect(await fleet("name,zone,owner\nm,,me\nn,z,me")).toMatchObject({ warnings: [], remarks: [] });
  });
});
