// What we change about Streamlit's own page, once for each tab.

function tunePage(plotlyScripts) {
  globalThis.pageIsBusy = () => document.querySelector('[data-test-script-state="running"], [data-testid="stSkeleton"], [data-preloading]');

  const push = history.pushState.bind(history); // Back should leave a page, not step through its settings
  history.pushState = (state, title, url) =>
    new URL(url, location).pathname === location.pathname ? history.replaceState(state, title, url) : push(state, title, url);

  // Our links go the way of the Back button, to which Streamlit answers with the page that the address names.
  addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-page]");
    if (!link || event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    history.pushState({}, "", link.href);
    dispatchEvent(new PopStateEvent("popstate"));
    document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
  });

  // Streamlit would fetch Plotly with the first chart, and a browser takes most of a second to read it.
  document.body.dataset.preloading = "";
  const preload = setInterval(async () => {
    if (!document.querySelector('[data-test-script-state="notRunning"]')) return;
    clearInterval(preload);
    const beside = document.querySelector("script[type=module][src]").src;
    await Promise.allSettled(plotlyScripts.map((name) => import(new URL(name, beside))));
    delete document.body.dataset.preloading;
  }, 500);
}
