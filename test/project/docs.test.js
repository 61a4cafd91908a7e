import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, shell } from "../support/cli.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const INSTALLED = ["README.md", "LICENSE", ...JSON.parse(textOf("package.json")).files];
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)]
    .filter(([, kind]) => kind === language)
    .map(([, , code]) => code);
const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe.each(PAGES)("%s", (page) => {
  test.each(blocksOf(page, "js").map((code, at) => [at + 1, code]))("program %i runs", (_, input) => {
    const { status, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
      input,
      cwd: ROOT,
      encoding: "utf8",
    });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });

  const commands = blocksOf(page, "sh").flatMap((code) =>
    code.split("\n").filter((line) => line.startsWith("tierfit ")),
  );
  if (commands.length > 0) {
    test("its commands run, in order", () => {
      const { run } = shell();
      for (const command of commands) {
        const { status, stderr } = run(command);
        expect([0, 1], `${command}\n${stderr}`).toContain(status);
        expect(stderr, command).not.toMatch(/^\s+at /m);
      }
    });
  }

  test.each(blocksOf(page, "console").map((code) => code.match(/^\$ (.*?)\n(.*)/s).slice(1)))(
    "%s prints what is shown",
    (command, shown) => {
      expect(shell().run(command).stdout).toContain(shown);
    },
  );

  test("its links lead somewhere in the installed package", () => {
    const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        const isInstalled = INSTALLED.includes(target.split(/[\\/]/)[0]) && existsSync(join(ROOT, target));
        return !isInstalled || (anchor && !anchorsOf(target).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
