// The shapes of the API's answers; openapi.json describes each field. Null stands for masked.

/**
 * @typedef {object} Summary
 * @property {string} stratum
 * @property {number} fit
 * @property {string} fittedAt
 * @property {string} status
 * @property {string} completeness
 * @property {?number} firstYear
 * @property {?number} throughYear
 * @property {?number} closedThroughYear
 * @property {?number} cases
 * @property {number} personYears
 * @property {number} segments
 * @property {number} openAlerts
 */

/** @typedef {{cohortFrom: number, cohortTo: number, sinceYear: ?number, untilYear?: ?number}} Band */
/** @typedef {{observed: ?number, expected: number}} Evidence */
/** @typedef {{penalty: number, segments: number, criterionValue: number}} PathStep */

/**
 * @typedef {object} Fit
 * @property {Summary} summary
 * @property {?string} message
 * @property {?string} waitingFor
 * @property {?number} casesNotFitted
 * @property {number} suppressedBlocks
 * @property {number} heldBlocks
 * @property {?number} penalty
 * @property {string} criterion
 * @property {boolean} warm
 * @property {boolean} converged
 * @property {number} iterations
 * @property {number} fitMillis
 * @property {?number} dispersion
 * @property {PathStep[]} path
 * @property {{ageFrom: number, ageTo: number, sinceYear: number, untilYear: ?number,
 *   rateRatio: number}[]} agePeriodChanges
 * @property {(Band & Evidence & {rateRatio: ?number})[]} provisionalSignals
 */

/**
 * @typedef {object} Segment
 * @property {string} id
 * @property {number} number
 * @property {number} cellCount
 * @property {?number} cases
 * @property {number} personYears
 * @property {?number} rate
 * @property {?number} lower
 * @property {?number} upper
 * @property {boolean} approximate
 */

/**
 * @typedef {object} Surface
 * @property {string} stratum
 * @property {number} fit
 * @property {number} throughYear
 * @property {?number} closedThroughYear
 * @property {string} plane
 * @property {string} excessModel
 * @property {number[]} rowCuts
 * @property {number[]} columnCuts
 * @property {{index: number[], cases: (?number)[], personYears: number[], smoothRate: (?number)[],
 *   expected: number[], segment: number[], excessSegment: number[]}} cells
 * @property {Segment[]} segments
 * @property {Segment[]} excessSegments
 */

/**
 * @typedef {object} ChangePoint
 * @property {string} id
 * @property {string} view
 * @property {string} axis
 * @property {number} at
 * @property {number} spread
 * @property {?string} spanAxis
 * @property {?number} spanFrom
 * @property {?number} spanTo
 * @property {string} segmentBefore
 * @property {string} segmentAfter
 * @property {?number} rateBefore
 * @property {?number} rateAfter
 * @property {?number} ratio
 * @property {?number} ratioLower
 * @property {?number} ratioUpper
 * @property {number} rank
 * @property {?number} fitsLasted
 * @property {?number} stability
 */

/**
 * @typedef {object} Event What the events of alerts and of notices share.
 * @property {string} id
 * @property {string} stratum
 * @property {number} sequence
 * @property {string} emittedAt
 * @property {string} status
 * @property {string} kind
 * @property {boolean} baseline
 * @property {number} throughYear
 * @property {?number} sinceYear
 * @property {?number} ageTo
 * @property {?number} observed
 * @property {?number} expected
 * @property {?number} rateRatio
 * @property {?number} lower
 * @property {?number} upper
 * @property {string} message
 */

/**
 * @typedef {Event & {material: boolean, cohortFrom: number, cohortTo: number, ageFrom: ?number,
 *   untilYear: ?number, agePeriodRatio: ?number, intervalAllowsForSelection: boolean,
 *   recurrenceYears: ?number}} AlertEvent
 */

/** @typedef {Event & {ageFrom: number, alertId: ?string}} NoticeEvent */
/** @typedef {{latest: NoticeEvent, history: NoticeEvent[]}} Notice */

/**
 * @typedef {{id: ?string, throughYear: number, state: string, note: string, reviewer: string,
 *   reviewedAt: string, beforeReset: boolean}} Review
 */

/** @typedef {{id: string, sequence: number, state: string, note: string, reviewer: string}} Draft */

/**
 * @typedef {{id: string, changedAt?: string, changedWithYear: number, reviewed: boolean,
 *   review: ?Review}} InboxItem
 */

/**
 * @typedef {object} Figure
 * @property {string} measure
 * @property {?string} standard
 * @property {?number} at
 * @property {?number} value
 * @property {?number} lower
 * @property {?number} upper
 * @property {number} ageFrom
 * @property {?number} ageTo
 * @property {number} periodFrom
 * @property {number} periodTo
 * @property {?number} cases
 * @property {?number} personYears
 */

/** @typedef {{stratum: string, maskedCells: number, figures: Figure[], notes: string[]}} Trends */
/** @typedef {{cohort?: string, period?: string}} Reference */

/**
 * @typedef {{stratum: string, at: number[], rates: (?number)[], latest: Figure,
 *   change: ?Figure}} RateSummary
 */

/** @typedef {{stratum: string, fromYear: ?number, throughYear: number, sentAt: string}} Release */

/**
 * @typedef {{stratum: ?string, topic: string, reason: string, records: number,
 *   lastAt: string}} Rejections
 */

/**
 * @typedef {{id: string, stratum: string, destination: string, reason: string,
 *   setAsideAt: string}} Undelivered
 */

/**
 * @typedef {object} Overview
 * @property {Summary[]} strata
 * @property {AlertEvent[]} alerts
 * @property {NoticeEvent[]} notices
 * @property {InboxItem[]} inbox
 * @property {Release[]} releases The last of each stratum.
 * @property {Rejections[]} rejections
 * @property {Undelivered[]} undelivered
 */

/**
 * @typedef {object} Alert
 * @property {AlertEvent} latest
 * @property {(Evidence & {year: number})[]} byYear
 * @property {(Evidence & {cohortFrom: number, cohortTo: number})[]} byCohort
 * @property {{cohort: number, rateRatio: number, lower: number, upper: number}[]} cohortCurve
 * @property {string[]} changePointIds
 * @property {AlertEvent[]} history
 */

/**
 * @typedef {{label: string, time: number[], survival: number[], lower: number[], upper: number[],
 *   median: ?number}} SurvivalCurve
 */

/**
 * @typedef {object} Stratum All that a stratum's page shows, but for the surfaces.
 * @property {Fit} fit
 * @property {number[]} years The years of data that have a surface, ascending.
 * @property {ChangePoint[]} changePoints
 * @property {Alert[]} alerts
 * @property {Notice[]} notices
 * @property {Review[]} reviews
 * @property {Release[]} releases
 * @property {SurvivalCurve[]} survival
 * @property {string} [noPicture] Why a fitted stratum has no surface.
 */

/** @typedef {{unit: string, age: string, cohort: string}} TimeScales */

/**
 * @typedef {object} Source Where the page gets its data: the API, or a report's own contents.
 * @property {boolean} live
 * @property {number} maskBelow
 * @property {TimeScales} timeScales
 * @property {string} reviewAccess OPEN, TOKEN or OFF.
 * @property {() => Promise<Overview>} overview
 * @property {() => Promise<RateSummary[]>} rates
 * @property {(name: string) => Promise<?Stratum>} stratum
 * @property {(name: string, year: number) => Promise<?Surface>} surface
 * @property {(name: string, reference: Reference) => Promise<?Trends>} trends
 * @property {() => Promise<Review[]>} reviews
 * @property {(draft: Draft, token: string) => Promise<void>} review
 */

export {};
