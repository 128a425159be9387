import { date } from "../core/clock.js";
import { fill, h } from "../core/dom.js";
import { REVIEW_STATES } from "../core/findings.js";
import { chip, choice, note } from "../core/widgets.js";

/** @import { Finding } from "../core/findings.js" */
/** @import { InboxItem, Review, Source } from "../core/types.js" */

const NAME_KEY = "cohortwatch.reviewer";

/** Kept until the page is left, and never stored. */
let token = "";

/** @param {InboxItem} item */
export function reviewChip({ reviewed, review }) {
  if (!review) return null;
  if (!reviewed) return chip("Changed since review", "warning");
  const tone = review.state === "UNDER_INVESTIGATION" ? "notice-tone" : "good";
  return chip(REVIEW_STATES[review.state] ?? "Reviewed", tone);
}

/** The form for a review, and the earlier ones. The fields outlive updates of the page. */
export class ReviewPanel {
  #title = h("div", { class: "title" });
  #states = choice("state", "State", Object.entries(REVIEW_STATES), "SEEN", (state) => {
    this.#state = state;
  });
  #note = h("textarea", { id: "review-note", rows: 2, maxlength: 2000 });
  #name = h("input", {
    id: "review-name",
    type: "text",
    required: true,
    maxlength: 100,
    autocomplete: "name",
  });
  #token = h("input", { id: "review-token", type: "password", autocomplete: "off" });
  #tokenField = h("label", { class: "field" }, "Review token", this.#token);
  #outcome = h("p", { id: "review-outcome", class: "note", role: "status" });
  #form = h(
    "form",
    {
      class: "review",
      input: () => (this.#seen ??= this.#finding?.event.sequence ?? null),
      submit: (event) => {
        event.preventDefault();
        if (!this.#saving) this.#save();
      },
    },
    this.#states,
    h("label", { class: "field" }, "Note", this.#note),
    h(
      "div",
      { class: "fields" },
      h("label", { class: "field" }, "Your name", this.#name),
      this.#tokenField,
      h("button", { id: "review-save", type: "submit", class: "primary" }, "Save review"),
    ),
    this.#outcome,
  );
  #off = note("To write reviews from another machine, the monitor needs http.review.token.");
  #earlier = h("div", { class: "stack" });
  #state = "SEEN";
  #saving = false;
  /** @type {?Finding} */
  #finding = null;
  /**
   * The event that was on the page when the reviewer began to write.
   * @type {?number}
   */
  #seen = null;
  #source;

  element = h(
    "section",
    { id: "review", class: "card" },
    this.#title,
    this.#form,
    this.#off,
    this.#earlier,
  );

  /** @param {Source} source */
  constructor(source) {
    this.#source = source;
    this.#name.value = stored(() => localStorage.getItem(NAME_KEY)) ?? "";
    this.#token.value = token;
  }

  /** The finding whose review is being written, which the page should then stay on. */
  get draftFor() {
    return this.#seen === null ? undefined : this.#finding?.event.id;
  }

  /**
   * @param {Finding} finding
   * @param {Review[]} reviews Those of the stratum, oldest first.
   * @param {Finding | undefined} next Another finding that awaits a review.
   */
  update(finding, reviews, next) {
    const { event, item } = finding;
    if (this.#finding?.event.id !== event.id) {
      this.#note.value = "";
      this.#outcome.textContent = "";
      this.#seen = null;
    }
    this.#finding = finding;
    const access = this.#source.reviewAccess;
    this.#form.hidden = access === "OFF";
    this.#off.hidden = access !== "OFF";
    this.#tokenField.hidden = access !== "TOKEN";
    this.#token.required = access === "TOKEN";
    fill(this.#title, [item, next?.href], () => [
      h("h2", {}, "Review"),
      reviewChip(item) ?? chip("Unreviewed", "plain"),
      next && h("a", { id: "next-unreviewed", class: "aside", href: next.href }, "Next unreviewed"),
    ]);
    const own = reviews.filter(({ id }) => id === event.id).reverse();
    this.#earlier.hidden = own.length === 0;
    fill(this.#earlier, own, () => [h("ul", { class: "reviews" }, own.map(entry))]);
  }

  async #save() {
    if (!this.#finding) return;
    const { id, sequence } = this.#finding.event;
    const reviewer = this.#name.value;
    const draft = {
      id,
      sequence: this.#seen ?? sequence,
      state: this.#state,
      note: this.#note.value,
      reviewer,
    };
    token = this.#token.value.trim();
    this.#saving = true;
    this.#say("Saving…", "note");
    try {
      await this.#source.review(draft, token);
      stored(() => localStorage.setItem(NAME_KEY, reviewer));
      this.#note.value = "";
      this.#say("Saved.", "note");
    } catch (problem) {
      this.#say(`Not saved: ${problem instanceof Error ? problem.message : problem}.`, "caution");
    } finally {
      this.#saving = false;
      this.#seen = this.#note.value === "" ? null : this.#finding.event.sequence;
    }
  }

  /**
   * @param {string} text
   * @param {string} look
   */
  #say(text, look) {
    this.#outcome.className = look;
    this.#outcome.textContent = text;
  }
}

/** @param {Review} review */
function entry({ state, reviewer, reviewedAt, throughYear, beforeReset, note: text }) {
  return h(
    "li",
    {},
    h(
      "p",
      { class: "note" },
      h("strong", {}, REVIEW_STATES[state] ?? "Reviewed"),
      " by ",
      h("bdi", {}, reviewer),
      ", ",
      date(reviewedAt),
      `, on data through ${throughYear}${beforeReset ? ", before a reset" : ""}`,
    ),
    text && h("p", { class: "remark" }, text),
  );
}

/**
 * A browser may forbid storage, and the name is then only not remembered.
 * @type {<T>(access: () => T) => T | null}
 */
function stored(access) {
  try {
    return access();
  } catch {
    return null;
  }
}
