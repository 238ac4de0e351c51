// A question and its answer.
import { columnsMenu, downloadMenu, sortingHeading, surveyMenu } from "./answer_tools.js";
import { attachments } from "./attachments.js";
import { button, el, fill, form, table } from "./dom.js";
import { fieldText } from "./field_text.js";
import { commandLine } from "./messages.js";
import { pager } from "./pager.js";
import { addressOf, goTo, questionLink } from "./places.js";
import { questionBox } from "./question_box.js";
import { choices, onStoreChange } from "./store.js";
import { counted, withCommas } from "./wording.js";
import { run } from "./work.js";

const PAGE_SIZE = 50;

function readyQuestions() {
  const topics = [...new Set(choices.questions.map(({ topic }) => topic))];
  return [el("h2", {}, "Or start from one of these"), el("div", { class: "grid" }, topics.map((topic) =>
    el("section", { class: "card ready" }, el("h3", {}, topic), el("ul", {}, choices.questions.filter((ready) => ready.topic === topic).map(({ name, question }) =>
      el("li", {}, questionLink(question, name, el("code", {}, question))))))))];
}

/**
 * @param {string | null} cell
 * @param {boolean} isKey A survey's key, whose blanks and absence have to show.
 * @returns {Content}
 */
function cellText(cell, isKey) {
  if (isKey && !cell?.trim()) return el("i", { class: "remark" }, cell === null ? "none" : (cell && "blank") || "empty");
  return cell && fieldText([cell]);
}

/**
 * The whole row acts as its one link or button does.
 * @param {Page} page
 * @param {Row} row
 * @param {(content: Content) => HTMLElement} makeOpener
 */
function answerRow(page, { cells }, makeOpener) {
  const named = page.is_survey ? cells.length - 1 : page.columns.findIndex(({ name }) => name === "title");
  const place = Math.max(named, 0);
  const opener = makeOpener(page.is_survey ? withCommas(Number(cells[place])) : cellText(cells[place] ?? null, true));
  const onclick = (/** @type {Event} */ event) => {
    if (!event.composedPath().includes(opener) && getSelection()?.isCollapsed) opener.click();
  };
  return el("tr", { class: "opens", onclick }, cells.map((cell, index) =>
    el("td", { class: index === place && page.is_survey ? "number" : (cell?.length ?? 0) < 16 && "short" }, index === place ? opener : cellText(cell, page.is_survey))));
}

/** @param {Visit} visit */
export function askScreen(visit) {
  const { parameters, signal } = visit;
  const question = parameters.get("q") ?? "";
  const offset = Math.max(Math.trunc(Number(parameters.get("from"))) || 0, 0);
  const box = questionBox({ label: "Question", text: question, example: "Ask in your own words: books published before 1990 with no ISBN", action: el("button", { class: "primary" }, "Ask") });
  const files = attachments(visit);
  const asked = { question, authorities: files.authorities() };
  const ask = (/** @type {string} */ q, from = 0) => goTo(addressOf("ask", { q, from, authorities: files.authorities() }));
  const [outcome, answer] = [el("div"), el("div")];

  /** @param {Page} page */
  const showPage = (page) => {
    const [total, counting, progress] = [el("h2", { "aria-live": "polite" }), el("div", { class: "only-progress" }), el("div")];
    const drill = async (/** @type {Row} */ { cells }) => {
      const found = await run(progress, "Finding them", "drill", { ...asked, cells }, signal);
      if (found) ask(found.question);
    };
    const rows = page.rows.map((row, index) => answerRow(page, row, (content) => (page.is_survey
      ? button(content, () => drill(row), { class: "link", title: "List what this row counts" })
      : el("a", { href: addressOf("record", { id: row.record, q: question, row: offset + index + 1, authorities: asked.authorities }) }, content))));
    fill(answer,
      el("div", { class: "toolbar" }, total, rows.length > 0 && el("div", { class: "row" }, columnsMenu(page, ask), surveyMenu(page, ask), downloadMenu(asked, page, progress, signal),
        el("a", { class: "button", href: addressOf("change", { c: `${page.selection} then `, authorities: asked.authorities }) }, "Change these…"))),
      counting, progress,
      rows.length > 0 && el("div", { class: page.is_survey && "survey" }, table("Answer", page.columns.map((column) => sortingHeading(page, column, ask)), rows)),
      pager({ offset, size: PAGE_SIZE, shown: rows.length, hasMore: page.has_more }, (from) => ask(question, from)),
      commandLine(page.command));
    const isLastPage = !page.has_more && (rows.length > 0 || offset === 0);
    fill(total, isLastPage ? counted(offset + rows.length, page.unit) : page.has_more && `More than ${counted(offset + rows.length, page.unit)}`);
    if (!isLastPage) void run(counting, "Counting", "count", asked, signal).then((reply) => reply && fill(total, counted(reply.count, page.unit)));
  };
  const show = async () => {
    const page = await run(outcome, "Asking", "rows", { ...asked, offset, limit: PAGE_SIZE }, signal);
    if (page) showPage(page);
    else fill(answer);
  };

  if (question) {
    onStoreChange(signal, show);
    void show();
  } else {
    fill(answer, readyQuestions());
  }
  box.input.classList.toggle("first-focus", offset === 0);
  return [el("h1", {}, "Ask"), form(() => ask(box.input.value.trim()), { role: "search" }, box.element), files.element, outcome, answer];
}
