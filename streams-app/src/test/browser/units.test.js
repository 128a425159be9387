import assert from "node:assert/strict";
import { describe, it } from "node:test";

const PAGE = "../../main/resources/org/cohortwatch/internal/serving/view/page";
const { csv } = await import(`${PAGE}/core/csv.js`);
const { onSameCohorts, trayOf } = await import(`${PAGE}/core/findings.js`);
const { followBand } = await import(`${PAGE}/lexis/population.js`);
const { headline, noticeHeadline } = await import(`${PAGE}/core/format.js`);
const { poissonInterval } = await import(`${PAGE}/core/poisson.js`);
const { cellsOf, inBand } = await import(`${PAGE}/lexis/cells.js`);
const { edgesWhere, stripsOf } = await import(`${PAGE}/lexis/geometry.js`);

/** Ages 50-54 and 55-59 in 2000 and 2001, sheared onto the cohort plane; 2000 is closed. */
const SHEARED = {
  plane: "age-cohort",
  throughYear: 2001,
  closedThroughYear: 2000,
  columnCuts: [50, 55, 60],
  rowCuts: [1942.5, 1943.5, 1944.5, 1947.5, 1948.5, 1949.5],
  cells: {
    index: [1, 3, 6, 8],
    cases: [5, 6, 7, 8],
    personYears: [1, 1, 1, 1],
    smoothRate: [],
    expected: [],
    segment: [1, 2, 1, 1],
    excessSegment: [],
  },
  segments: [{ number: 1 }, { number: 2 }],
  excessSegments: [],
};

describe("cells", () => {
  const cells = cellsOf(SHEARED);
  const borders = (plane) =>
    edgesWhere(stripsOf(cells, plane), (a, b) => Boolean(a && b) && a.segment !== b.segment);

  it("get their table's own periods back, and are provisional after the closed year", () => {
    assert.deepEqual(
      cells.map((cell) => [...cell.on.period, cell.provisional]),
      [
        [2000, 2001, false],
        [2001, 2002, true],
        [2000, 2001, false],
        [2001, 2002, true],
      ],
    );
  });

  it("have borders only where they touch on the plane that is drawn", () => {
    assert.deepEqual(borders("age-cohort"), [[1943.5, 55, 1943.5, 60]]);
    assert.deepEqual(borders("age-period"), [
      [2001, 55, 2001, 60],
      [2001, 55, 2002, 55],
    ]);
  });

  it("are in a band only from its onset", () => {
    const band = { cohortFrom: 1947.5, cohortTo: 1950.5, sinceYear: 2001 };
    assert.deepEqual(
      cells.map((cell) => inBand(cell, band)),
      [false, false, false, true],
    );
  });
});

it("gives the exact Poisson interval", () => {
  // From GammaDistribution of Commons Statistics 1.3, to five digits.
  const known = [
    [0.0, 0.0, 3.6889],
    [0.5, 0.00049103, 4.6742],
    [1.0, 0.025318, 5.5716],
    [10.0, 4.7954, 18.39],
    [199.0, 172.31, 228.65],
    [200.0, 173.24, 229.72],
    [100000.0, 99381, 1.0062e5],
  ];
  for (const [cases, ...ends] of known) {
    poissonInterval(cases).forEach((end, i) => {
      assert.ok(Math.abs(end - ends[i]) <= 1e-4 * ends[i], `${cases}: ${end}, not ${ends[i]}`);
    });
  }
});

it("quotes CSV fields and disarms formulas, but not negative numbers", () => {
  const rows = [{ a: '=1,"2"', b: -1, c: null, d: " @x" }];
  assert.equal(csv(rows), `a,b,c,d\n"'=1,""2""",-1,,' @x\n`);
});

it("words an effect", () => {
  const band = { cohortFrom: 1940, cohortTo: 1945, sinceYear: null };
  assert.equal(
    headline({ ...band, rateRatio: 0.75 }),
    "Born 1940–1944: 25% fewer cases than expected",
  );
  assert.equal(
    headline({ ...band, sinceYear: 2001, rateRatio: 3.2 }),
    "Born 1940–1944: 3.2 times the expected cases since 2001",
  );
});

it("words an effect that has ended, and a notice on an open age group", () => {
  assert.equal(
    headline({
      cohortFrom: 1940,
      cohortTo: 1945,
      sinceYear: 2001,
      untilYear: 2004,
      rateRatio: 1.3,
    }),
    "Born 1940–1944: 30% more cases than expected in 2001–2004",
  );
  assert.equal(
    noticeHeadline({ ageFrom: 80, ageTo: null, sinceYear: 2004, rateRatio: 0.9 }),
    "Ages 80+: 10% fewer cases than expected since 2004",
  );
});

it("brings a reviewed finding back when it changes, and folds the others away", () => {
  const tray = (baseline, closed, state, reviewed, type = "alert") =>
    trayOf({ type, event: { baseline }, closed, item: { reviewed, review: state && { state } } });

  assert.equal(tray(false, false, null, false), "new");
  assert.equal(tray(false, false, null, false, "notice"), "notices");
  assert.equal(tray(true, false, null, false), "baseline");
  assert.equal(tray(false, true, null, false), "closed");
  assert.equal(tray(false, false, "SEEN", true), "reviewed");
  assert.equal(tray(true, false, "UNDER_INVESTIGATION", true), "investigated");
  assert.equal(tray(true, false, "SEEN", false), "new");
  assert.equal(tray(false, true, "CONFIRMED", false), "new");
});

it("finds the other strata with an alert on the same cohorts, the closest first", () => {
  const alert = (stratum, cohortFrom, cohortTo, status = "RAISED") => ({
    stratum,
    cohortFrom,
    cohortTo,
    status,
  });
  const all = [
    alert("own", 1940, 1950),
    alert("inside", 1942, 1945),
    alert("same", 1940, 1951),
    alert("touching", 1948, 1960),
    alert("withdrawn", 1940, 1950, "WITHDRAWN"),
  ];

  assert.deepEqual(
    onSameCohorts(all[0], all).map(({ stratum }) => stratum),
    ["same", "inside"],
  );
});

describe("a band's person-years", () => {
  /** Five-year ages by single years, with a baby boom of 40% from 1946 and 1% leaving a year. */
  function jumps(band, revision) {
    const figures = [];
    for (let year = 1990; year < 2010; year++) {
      for (let age = 30; age < 80; age += 5) {
        const sizes = [0, 1, 2, 3, 4].map(
          (i) => (year - age - i >= 1946 ? 14_000 : 10_000) * 0.99 ** (age + i),
        );
        figures.push({
          measure: "age_specific_rate",
          standard: null,
          ageFrom: age,
          ageTo: age + 5,
          periodFrom: year,
          periodTo: year + 1,
          personYears: sizes.reduce((a, b) => a + b) * revision(year),
        });
      }
    }
    return followBand({ figures }, band)
      .filter(({ jump }) => jump !== null)
      .map(({ year, jump }) => [year, Math.round(100 * jump)]);
  }

  it("do not jump as the band passes through age groups or into the table", () => {
    for (const cohortFrom of [1915.5, 1943.5, 1945.5, 1970.5]) {
      assert.deepEqual(
        jumps({ cohortFrom, cohortTo: cohortFrom + 5 }, () => 1),
        [],
      );
    }
  });

  it("jump in the year of a revision, even the last", () => {
    const band = { cohortFrom: 1954.5, cohortTo: 1959.5 };
    assert.deepEqual(
      jumps(band, (year) => (year < 2001 ? 1 : 0.94)),
      [[2001, 94]],
    );
    assert.deepEqual(
      jumps(band, (year) => (year < 2009 ? 1 : 1.05)),
      [[2009, 105]],
    );
  });
});
