import { existsSync } from "node:fs";
import { basename, extname } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf, PolicyError, quote } from "../../model/errors.js";
import { withBigintHint } from "../../pair/options.js";
import { isPolicyName, POLICY_NAMES, type PolicyName } from "../../pair/policies/built-in.js";
import type { Policy, PolicyObject } from "../../pair/policy.js";

/** `--policy`: a built-in name, or a module whose default export is a policy. */
export async function loadPolicy(nameOrFile = "fit"): Promise<PolicyName | PolicyObject> {
  if (isPolicyName(nameOrFile)) return nameOrFile;
  const file = nameOrFile;
  if (!existsSync(file)) {
    throw new InputError(`--policy ${quote(file)} is neither a file nor one of ${POLICY_NAMES.join(", ")}.`);
  }
  const module = await import(pathToFileURL(file).href).catch((error: unknown) => {
    const mayBeModule = error instanceof SyntaxError && /'export'|import statement/.test(error.message);
    const hint = mayBeModule ? ". If it uses import or export, end its name in .mjs." : "";
    throw new InputError(`cannot load the policy ${file}: ${messageOf(error)}${hint}`);
  });
  const exported: Policy = module.default ?? module;
  const policy = typeof exported === "function" ? { decide: exported } : exported;
  if (typeof policy.decide !== "function") {
    throw new InputError(
      `${file} must export a policy as its default: a function, or an object with decide().`,
    );
  }
  return {
    name: policy.name ?? basename(file, extname(file)),
    memoryless: policy.memoryless,
    claim: typeof policy.claim === "function" ? policy.claim.bind(policy) : policy.claim,
    decide(schedule, job) {
      try {
        return policy.decide(schedule, job);
      } catch (error) {
        const fault = messageOf(withBigintHint(error));
        throw new PolicyError(`${file} failed on job ${quote(job.id)}: ${fault}`, { cause: error });
      }
    },
  };
}
