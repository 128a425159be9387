import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { promisify } from "node:util";
import { launch, open, screenshot } from "./browser.js";
import { ROOT, startServer, temporaryFolder } from "./processes.js";

/** TUTORIAL_HOME may name an unpacked archive, to follow its own copy of the tutorial. */
const HOME = process.env.TUTORIAL_HOME ?? ROOT;
const TUTORIAL = readFileSync(join(HOME, "docs/tutorial.md"), "utf8");

const blocks = (language) =>
  [...TUTORIAL.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, "gm"))].map((m) => m[1]);

describe("the tutorial", () => {
  const folder = temporaryFolder();
  const commands = blocks("sh");
  const [account, greeting] = blocks("text");
  const sentence = TUTORIAL.match(/^> .*/gm)
    .map((line) => line.slice(2))
    .join(" ");
  // The usual ports may be taken, so the settings choose others and the commands stay as written.
  const env = { ...process.env };
  let browser, monitor, page;
  let problems = [];

  /** Runs the tutorial's next command, which must be the given one. */
  function next(name) {
    assert.match(commands[0], new RegExp(`^\\./cohortwatch ${name}\\b`));
    return promisify(execFile)("sh", ["-c", commands.shift()], { cwd: folder, env });
  }

  before(async () => {
    symlinkSync(join(HOME, "cohortwatch"), join(folder, "cohortwatch"));
    browser = await launch();
  });
  after(() => Promise.all([browser?.close(), monitor?.stop()]));
  afterEach(() => assert.deepEqual(problems.splice(0), []));

  it("reads the file as it says", async () => {
    await next("simulate");
    assert.equal((await next("tabulate")).stderr, account);
  });

  it("starts a monitor", async () => {
    const ports = ["HTTP", "EMBEDDED_KAFKA", "EMBEDDED_REGISTRY"];
    const free = ports.map((name) => `COHORTWATCH_${name}_PORT=0`).join(" ");
    monitor = await startServer(
      "sh",
      ["-c", `cd "$0" && exec env ${free} ${commands.shift()}`, folder],
      /^(.*Dashboard: (\S+)\n)Kafka at \S+:(\d+), registry at \S+:(\d+)\.\n/m,
    );
    const [, line, url, kafka, registry] = monitor.match;
    assert.equal(line.replace(/\d+\n/, "8080\n"), greeting);
    env.COHORTWATCH_EMBEDDED_KAFKA_PORT = kafka;
    env.COHORTWATCH_EMBEDDED_REGISTRY_PORT = registry;
    ({ page, problems } = await open(browser, url));
  });

  it("finds nothing in the history", async () => {
    await next("ingest");
    await page.getByText("closed through 2010").waitFor();
    await page.locator("#map .cells").waitFor();
    assert.equal(await page.locator(".headline").count(), 0);
    await screenshot(page, "tutorial-history");
  });

  it("raises the alert that it quotes, after a notice", async () => {
    await next("ingest");
    await page.locator("#alert", { hasText: sentence }).waitFor();
    await page.locator("#alert").evaluate((card) => card.scrollIntoView());
    await screenshot(page, "tutorial-alert");
    const first = JSON.parse((await next("tail alerts")).stdout.split("\n")[0]);
    assert.deepEqual([first.status, first.baseline], ["RAISED", false]);
    const notices = await (await page.request.get(new URL("api/notices", page.url()).href)).text();
    assert.match(notices, /BECAME_ALERT/);
  });

  it("keeps a review", async () => {
    await page.getByRole("radio", { name: "Confirmed" }).check();
    await page.fill("#review-note", "The person-years are smooth, and every age bends alike.");
    await page.fill("#review-name", "Duty desk");
    await page.getByRole("button", { name: "Save review" }).click();
    await page.locator("#review .title", { hasText: "Confirmed" }).waitFor();
    await page.locator("#review .remark").waitFor();
    await screenshot(page.locator("#review"), "tutorial-review");
  });

  it("ends with a back-test that gives the same alert", async () => {
    assert.match((await next("replay")).stdout, /born 1950-1954/);
    assert.ok(existsSync(join(folder, "past/report.html")));
    assert.deepEqual(commands, []);
  });
});
