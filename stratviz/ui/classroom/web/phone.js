// A student's page. The server keeps answers and scores; the phone keeps who it is, and picks that are not in yet.

import { Board, counted, element, part } from "./board.js";
import { Line, post, recall, remember } from "./line.js";

const PLAIN = { HD: "Hubs (HD)", Pro: "Nearby (Pro)", Rand: "Random (Rand)" };
const RETRY = 1500;

// token and code: who and where. round, picks: what is on the board. unsent: picks submitted but not yet confirmed.
const kept = recall();
const line = new Line(heard);
let view, board, online = true, sending = false;

const keep = (changes) => remember(Object.assign(kept, changes));
const asked = () => new URLSearchParams(location.search).get("code")?.toUpperCase();
const complain = (words = "") => (part("problem").textContent = words);
const same = (some, others) => some.length === others.length && some.every((id) => others.includes(id));
const people = (saved) => saved.toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 });

function say(id, words) {
  if (part(id).textContent !== words) part(id).textContent = words; // or a screen reader would repeat it
}

function showDoor() {
  line.hangUp();
  view = board = undefined;
  part("code").value = asked() ?? "";
  part("nickname").value = kept.nickname ?? "";
  for (const id of ["result", "total", "round", "bar"]) part(id).hidden = true;
  part("door").hidden = false;
  say("heading", "Stop the rumour");
  say("who", "");
  say("status", "Join your class, and play against the machine.");
}

function enter() {
  part("door").hidden = true;
  say("status", "Connecting…");
  line.dial({ code: kept.code, token: kept.token });
}

async function join(event) {
  event.preventDefault();
  const random = crypto.getRandomValues(new Uint8Array(16));
  const token = kept.token ?? [...random].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  keep({ token, nickname: part("nickname").value });
  const reply = await post("join", { code: part("code").value, token, nickname: kept.nickname });
  complain(reply ? reply.problem : "The teacher's computer does not answer. Check your Wi-Fi, and try again.");
  if (!reply || reply.problem) return;
  keep({ code: reply.code, round: null, picks: [], unsent: null });
  history.replaceState(null, "", `?code=${reply.code}`);
  enter();
}

function heard(news) {
  online = Boolean(news);
  if (news?.problem) {
    keep({ code: null });
    showDoor();
    return complain(news.problem);
  }
  if (news) take(news);
  if (view) show();
  else say("status", "The teacher's computer does not answer. Trying again…");
  deliver();
}

function take(news) {
  if (news.version < view?.version) return; // a reply and the line can overtake each other
  if (news.board && news.round !== view?.round) board = new Board(news.board, toggle);
  if (view && (news.phase !== view.phase || news.round !== view.round)) {
    complain();
    zoom(false);
    scrollTo(0, 0);
  }
  if (kept.unsent && (news.round !== kept.round || news.phase !== "open")) {
    if (news.round !== kept.round || !same(kept.unsent, news.answer)) complain("The round closed before your last answer arrived.");
    keep({ unsent: null });
  }
  if (news.round !== kept.round) keep({ round: news.round, picks: news.answer });
  view = news;
}

function toggle({ id, name, role }) {
  if (view.phase !== "open") return;
  complain();
  if (role !== "free") complain(`${name} ${role === "attacker" ? "is an attacker" : "will not help"}. Pick someone else.`);
  else if (kept.picks.includes(id)) keep({ picks: kept.picks.filter((other) => other !== id) });
  else if (kept.picks.length < board.budget) keep({ picks: [...kept.picks, id] });
  else complain("All your protectors are placed. Tap one to take it back.");
  show();
}

function submit() {
  if (!kept.picks.length) return complain("Tap at least one person first.");
  complain();
  keep({ unsent: kept.picks });
  show();
  deliver();
}

// One request at a time, again and again until the server has taken or refused it.
async function deliver() {
  const { code, token, round, unsent } = kept;
  if (sending || !unsent || !view) return;
  sending = true;
  const reply = await post("answer", { code, token, round, picks: unsent });
  if (!reply) await new Promise((resume) => setTimeout(resume, RETRY));
  sending = false;
  if (reply && kept.unsent === unsent) keep({ unsent: null });
  if (reply?.problem) {
    complain(reply.problem);
    line.redial(); // this phone has missed some news
  } else if (reply && view) take(reply);
  if (view) show();
  deliver();
}

function zoom(on) {
  const frame = part("window");
  part("zoom").setAttribute("aria-pressed", on);
  frame.classList.toggle("zoomed", on);
  frame.tabIndex = on ? 0 : -1;
  frame.scrollTo(frame.clientWidth / 2, frame.clientHeight / 2);
}

function status() {
  const { phase, answer, result } = view;
  if (phase === "lobby") return "You are in. The first round starts when the teacher is ready.";
  if (phase === "open") return `${board.about} Tap ${counted(board.budget, "protector")} into the rumour's way.`;
  if (phase === "closed") return `The round is closed. ${answer.length ? "Your answer is in." : "You gave no answer."}`;
  return result.verdict ?? "You gave no answer in this round. The next one starts soon.";
}

function show() {
  const { phase, answer, result, total } = view, open = phase === "open";
  say("heading", view.round ? `Round ${view.round}` : "Stop the rumour");
  say("who", view.name);
  say("status", online || open ? status() : "The connection is lost, and nothing else is. Trying again…");
  part("round").hidden = !view.round;
  part("bar").hidden = !open;
  board?.show(open ? kept.picks : answer, result?.learner ?? [], open);
  if (open) {
    const isIn = answer.length > 0 && same(answer, kept.picks) && !kept.unsent;
    const note = kept.unsent ? "Sending…" : !online ? "Reconnecting…" : isIn ? "Answer sent" : answer.length ? "Change not sent" : "";
    say("count", `${kept.picks.length} of ${board.budget} placed\n${note}`.trim());
    say("submit", isIn ? "Submitted ✓" : "Submit");
    part("submit").setAttribute("aria-disabled", isIn);
  }
  part("result").hidden = !result;
  part("rows").replaceChildren(
    ...(result?.rows ?? []).map(([place, name, saved]) => {
      const own = name === view.name, cells = [`${place} of ${result.of}`, own ? "You" : (PLAIN[name] ?? name), people(saved)];
      return element("tr", { className: own ? "own" : "" }, ...cells.map((cell) => element("td", {}, cell)));
    }),
  );
  part("total").hidden = !total || open;
  if (!total) return;
  const saved = element("b", {}, people(total.saved));
  part("total").replaceChildren("In all rounds you have saved ", saved, ` people: place ${total.place} of ${total.of}.`);
}

part("door").onsubmit = join;
part("submit").onclick = submit;
part("zoom").onclick = () => zoom(part("zoom").getAttribute("aria-pressed") !== "true");

if (kept.code && (asked() || kept.code) === kept.code) enter();
else showDoor();
