// The line to the server, and the phone's own memory. Both may fail at any moment, and the game goes on.

const HERE = new URL(".", import.meta.url);
const PATIENCE = 8000; // milliseconds until a request counts as lost
const LONGEST_PAUSE = 4000;

const KEY = `stratviz ${HERE.pathname}`;

export function recall() {
  try {
    return JSON.parse(localStorage.getItem(KEY)) ?? {};
  } catch {
    return {};
  }
}

export function remember(values) {
  try {
    localStorage.setItem(KEY, JSON.stringify(values));
  } catch {
    // A browser that stores nothing can still play until it reloads.
  }
}

// The server's reply, or null if none came.
export async function post(route, message) {
  const stop = new AbortController(), timer = setTimeout(() => stop.abort(), PATIENCE);
  try {
    const reply = await fetch(new URL(route, HERE), { method: "POST", body: JSON.stringify(message), signal: stop.signal });
    return reply.ok ? await reply.json() : null;
  } catch {
    return null;
  } finally {
    clearTimeout(timer);
  }
}

// Calls `hear` with each piece of news, and with null when the line is down. It redials until it is hung up.
export class Line {
  constructor(hear) {
    this.hear = hear;
    // A phone that wakes may hold a dead socket that still looks open.
    addEventListener("online", () => this.redial());
    document.addEventListener("visibilitychange", () => document.hidden || this.redial());
  }

  dial(hello) {
    Object.assign(this, { hello, pause: 500 });
    this.redial();
  }

  hangUp() {
    this.hello = null;
    this.redial();
  }

  redial() {
    clearTimeout(this.timer);
    if (this.socket) Object.assign(this.socket, { onopen: null, onmessage: null, onclose: null }).close();
    this.socket = null;
    if (!this.hello) return;
    const socket = (this.socket = new WebSocket(new URL("news", HERE).href.replace(/^http/, "ws")));
    this.timer = setTimeout(() => socket.onclose(), PATIENCE);
    socket.onopen = () => socket.send(JSON.stringify(this.hello));
    socket.onmessage = ({ data }) => {
      clearTimeout(this.timer);
      this.pause = 500;
      this.hear(JSON.parse(data));
    };
    socket.onclose = () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.redial(), this.pause * (0.5 + Math.random() / 2));
      this.pause = Math.min(LONGEST_PAUSE, 2 * this.pause);
      this.hear(null);
    };
  }
}
