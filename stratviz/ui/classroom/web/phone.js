// A student's page. The server keeps answers and scores; the phone keeps who it is, and what is not sent yet.

import { Board, counted, element, part } from "./board.js";
import { Line, post, recall, remember } from "./line.js";

const PLAIN = { HD: "Hubs (HD)", Pro: "Nearby (Pro)" };
const RETRY = 1500;

// token and code: who and where. attack, picks: what is on the board. unsent: a request that is not yet confirmed.
const kept = recall();
const line = new Line(heard);
let view, board, online = true, sending = false;

const keep = (changes) => remember(Object.assign(kept, changes));
const asked = () => new URLSearchParams(location.search).get("code")?.toUpperCase();
const complain = (words = "") => (part("problem").textContent = words);
const same = (some, others) => some.length === others.length && some.every((id) => others.includes(id));
const people = (saved) => saved.toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 });
const attackOf = ({ round, task }) => `${round}.${task?.number ?? 0}`;
const bestOf = (tries) => tries.reduce((best, each) => (each.saved > best.saved ? each : best), tries[0]);
const mayPick = () => view.phase === "open" || Boolean(view.task && !view.task.finished);
const isNewTry = () => kept.picks.length > 0 && !view.task.tries.some(({ picks }) => same(picks, kept.picks));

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
  part("status").className = "";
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
  keep({ code: reply.code, attack: null, picks: [], unsent: null });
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
  else if (view) view.version = 0; // a server that starts again is right, whatever it remembers
  if (view) show();
  else say("status", "The teacher's computer does not answer. Trying again…");
  deliver();
}

function take(news) {
  if (news.version < view?.version) return; // a reply and the line can overtake each other
  const another = !view || attackOf(news) !== attackOf(view);
  if (another) board = news.board && new Board(news.board, toggle);
  if (view && (another || news.phase !== view.phase)) {
    complain();
    scrollTo(0, 0);
  }
  const { unsent } = kept, over = news.round !== unsent?.round || !["open", "teaching"].includes(news.phase);
  if (unsent && over) {
    if (unsent.route === "answer" && !same(unsent.picks, news.answer)) complain("The round ended before your last tap arrived.");
    keep({ unsent: null });
  }
  // Unless a tap is on its way, a contest's board shows what the server has.
  if (attackOf(news) !== kept.attack || (news.phase === "open" && !kept.unsent)) keep({ attack: attackOf(news), picks: news.answer });
  view = news;
  if (news.phase === "teaching" && !news.task && !kept.unsent) send("next", { attack: 0 });
}

function toggle({ id, name, role }) {
  if (!mayPick()) return;
  const before = kept.picks;
  complain();
  if (role !== "free") complain(`${name} ${role === "attacker" ? "is an attacker" : "will not help"}. Pick someone else.`);
  else if (before.includes(id)) keep({ picks: before.filter((other) => other !== id) });
  else if (before.length < board.budget) keep({ picks: [...before, id] });
  else complain("All your protectors are placed. Tap one to take it back.");
  if (view.phase === "open" && kept.picks !== before) send("answer", { picks: kept.picks });
  show();
}

// The one button of a teaching round.
function act() {
  const { task } = view;
  if (kept.unsent) return;
  complain();
  if (task.finished) send("next", { attack: task.number });
  else if (isNewTry()) send("try", { attack: task.number, picks: kept.picks });
  else complain(kept.picks.length ? "You have tried these. Tap a protector to take it back, and pick another." : "Tap someone first.");
  show();
}

function send(route, message) {
  keep({ unsent: { route, round: view.round, ...message } });
  deliver();
}

// One request at a time, again and again until the server has taken or refused it.
async function deliver() {
  const { code, token, unsent } = kept;
  if (sending || !unsent?.route || !view) return;
  sending = true;
  const { route, ...message } = unsent, reply = await post(route, { code, token, ...message });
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

function status() {
  const { phase, result, task, pairs } = view;
  if (!online) return "The teacher's computer is away. Nothing is lost, and this page will carry on by itself.";
  if (phase === "lobby") return "You are in. The first round starts when the teacher is ready.";
  if (phase === "open") return `${board.about} Tap ${counted(board.budget, "protector")} into the rumour's way. Orange arrows show where past stories went.`;
  if (phase === "closed") return "The round is over, and the scores are coming.";
  if (phase === "teaching") return task ? taskStatus(task) : "Finding an attack for you…";
  if (phase === "taught") return `${pairs ? `You have taught the learner with ${counted(pairs, "pair")}` : "The round is over"}. Look at the projector.`;
  return result.verdict ? `${result.won ? "★ " : ""}${result.verdict}` : "You gave no answer in this round. The next one starts soon.";
}

function taskStatus({ number, of, tries, target, matched, finished }) {
  const onward = number === of ? " Now look at the projector." : "";
  if (matched) return `★ You matched the best answer! The learner gets it as a pair.${onward}`;
  if (finished) return `Your best try saves ${people(bestOf(tries).saved)} of a possible ${people(target)}. The learner gets it as a pair.${onward}`;
  if (tries.length) return `That saves ${people(tries.at(-1).saved)}, and the best answer saves ${people(target)}. Take a protector back, and try another.`;
  return `This attack is yours alone. Tap ${counted(board.budget, "protector")}, then Try. Orange arrows show where past stories went.`;
}

function showBar() {
  const { task } = view, done = task?.finished && task.number === task.of;
  const placed = `${kept.picks.length} of ${board.budget} placed`;
  const note = kept.unsent ? "Sending…" : task ? `${task.left} ${task.left === 1 ? "try" : "tries"} left` : kept.picks.length ? "Sent ✓ You can change them until the reveal." : "";
  say("count", task?.finished ? `${task.number} of ${task.of} attacks done` : `${placed}\n${note}`.trim());
  part("act").hidden = !task || done;
  if (!task) return;
  say("act", task.finished ? "Next attack" : "Try");
  part("act").setAttribute("aria-disabled", Boolean(kept.unsent) || !(task.finished || isNewTry()));
}

function showTries(tries) {
  const row = (each) => {
    const parts = each.picks.map((id, i) => `${board.people.get(id).name} ${people(each.adds[i])}`);
    const overlap = each.adds.reduce((rest, adds) => rest - adds, each.saved);
    if (overlap >= 0.05) parts.push(`overlap ${people(overlap)}`);
    return element("li", { className: each === bestOf(tries) ? "best" : "" }, `Saves ${people(each.saved)}: ${parts.join(", ")}`);
  };
  part("tries").replaceChildren(...tries.map(row).reverse());
  Object.assign(part("tries"), { reversed: true, hidden: !tries.length });
}

function showScores({ result, total, phase }) {
  part("result").hidden = !result;
  part("rows").replaceChildren(
    ...(result?.rows ?? []).map(([place, name, saved]) => {
      const own = name === view.name, cells = [`${place} of ${result.of}`, own ? "You" : (PLAIN[name] ?? name), people(saved)];
      return element("tr", { className: own ? "own" : "" }, ...cells.map((cell) => element("td", {}, cell)));
    }),
  );
  part("total").hidden = !total || phase !== "revealed";
  if (!total) return;
  const saved = element("b", {}, people(total.saved));
  part("total").replaceChildren("In all rounds you have saved ", saved, ` people: place ${total.place} of ${total.of}.`);
}

function show() {
  const { phase, round, answer, result, task } = view;
  say("heading", task ? `Attack ${task.number} of ${task.of}` : round ? `Round ${round}` : "Stop the rumour");
  say("who", view.name);
  say("status", status());
  part("status").className = online && (result?.won || task?.matched) ? "won" : "";
  part("round").hidden = !board;
  part("bar").hidden = phase !== "open" && !task;
  board?.show(mayPick() ? kept.picks : task ? bestOf(task.tries).picks : answer, result?.best ?? [], mayPick());
  if (!part("bar").hidden) showBar();
  showTries(task?.tries ?? []);
  showScores(view);
}

part("door").onsubmit = join;
part("act").onclick = act;

if (kept.code && (asked() || kept.code) === kept.code) enter();
else showDoor();
