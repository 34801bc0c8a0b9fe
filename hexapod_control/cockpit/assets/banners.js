// What the owner must know now, and what to do about it. No panel ever covers these.

const NOTICE_MS = 8000;
const LONGEST_ASIDE = 40; // letters of a cause that fit beside the mode on a phone
const NO_LINK = {
  mode: "",
  cause: "the connection is lost, so this page cannot stop the robot",
  cure: "if the robot is still up, cut its power. If hexapod has been started again, open its new address",
};
const STOP_OWED = "STOP has not reached the robot. It will be sent when the connection is back.";
const RESETS = { on: "The robot then lowers its body, and rises afresh.", off: "The robot then stays limp." };

// The name of a leg or a joint keeps its small letter.
const sentence = (text) => text && `${text.replace(/^(?![lr][fmr]\b)[a-z](?=[a-z]*\b)/, (first) => first.toUpperCase())}.`;

// A finger, a key or the connection may end a press long before its owner looks, so those last.
function showNotice(text, lasting = false) {
  const notice = byId("notice");
  setText(notice, text);
  notice.hidden = !text;
  clearTimeout(notice.timer);
  if (text && !lasting) notice.timer = setTimeout(() => showNotice(""), NOTICE_MS);
}

// `mode` is empty without a signal. `next` is the request that the robot waits for.
function showSituation({ mode, cause, cure, next, torque, owesStop }) {
  const halted = next === "reset";
  const urgent = Boolean(cure || halted || cause.length > LONGEST_ASIDE);
  const tone = !mode || mode === "fault" || halted ? "grave" : urgent ? "urgent" : "";
  Object.assign(byId("mode").dataset, { mode, tone });
  setText(byId("mode"), mode || "no signal");
  setText(byId("reason"), urgent ? "" : cause);

  const when = cure ? "Then" : mode === "fault" ? "Remove the cause, and then" : "When it is safe,";
  Object.assign(byId("headline"), { hidden: !urgent, className: `warning ${tone}` });
  setText(byId("cause"), sentence(cause));
  setText(byId("cure"), [sentence(cure), halted && `${when} press Reset. ${RESETS[torque] ?? ""}`].filter(Boolean).join(" "));
  setText(byId("owed"), owesStop ? STOP_OWED : "");

  document.body.classList.toggle("urgent", urgent);
  document.body.classList.toggle("no-signal", !mode);
  setText(byId("estop").lastElementChild, mode ? "emergency" : "no signal: cut the power");
}

function showWarnings(warnings) {
  const [list, alert] = [byId("warnings"), byId("alert")];
  if (list.shown === (list.shown = JSON.stringify(warnings))) return;
  const words = ({ name, cause, cure }) => [make("b", {}, `${name}:`), " ", cause, make("em", {}, sentence(cure))];
  const className = ({ grave }) => (grave ? "warning grave" : "warning");
  list.replaceChildren(...warnings.map((warning) => make("p", { className: className(warning) }, ...words(warning))));
  alert.hidden = byId("count").hidden = !warnings.length;
  setText(byId("count"), `${warnings.length}`);
  if (!warnings.length) return;
  const names = (some) => some.map(({ name }) => name).join(", ");
  alert.className = className(warnings[0]);
  alert.replaceChildren(
    make("span", { className: "whole" }, ...words(warnings[0])),
    make("small", { className: "whole" }, warnings.length > 1 ? `Also in Health: ${names(warnings.slice(1))}` : ""),
    make("span", { className: "brief" }, make("b", {}, "See Health: "), names(warnings)),
  );
}
