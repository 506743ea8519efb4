// Every page works without scripts. This one loads the others, keeps parts of a page fresh, and prints.
import './unsaved.js';
import './rich-text.js';
import './pictures.js';
import './scanner.js';
import './selection.js';
const live = () => document.querySelector('#live');
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function refresh() {
  const response = await fetch(location.href, { headers: { 'X-Refresh': '1' } }).catch(() => undefined);
  const fresh =
    response?.ok && new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('#live');
  if (!fresh || (fresh.dataset.state && fresh.dataset.state === live().dataset.state)) return;
  const focused = live().contains(document.activeElement) && document.activeElement.getAttribute('href');
  live().replaceWith(fresh);
  if (focused) fresh.querySelector(`[href="${CSS.escape(focused)}"]`)?.focus();
}

async function poll() {
  for (let wait = 700; live().dataset.state; wait = Math.min(wait * 1.1, 10_000)) {
    await pause(wait);
    if (!document.hidden) await refresh();
  }
}

function follow(url) {
  let source, stale, busy;
  // However many events come, the page is fetched at most once in two seconds.
  const changed = async () => {
    stale = true;
    if (busy) return;
    for (busy = true; stale; await pause(2000)) {
      stale = false;
      await refresh();
    }
    busy = false;
  };
  // A browser has few connections to one server, so a hidden tab gives its own up.
  const connect = () => {
    source?.close();
    if (document.hidden) return;
    const own = (source = Object.assign(new EventSource(url), { onmessage: changed }));
    own.onerror = () => own.readyState === EventSource.CLOSED && setTimeout(connect, 10_000);
  };
  document.addEventListener('visibilitychange', connect);
  connect();
}

if (live()?.dataset.state) poll();
if (live()?.dataset.events) follow(live().dataset.events);
document.querySelector('[data-print]')?.addEventListener('click', () => print());

// Enter sends a form by its first button. In a field with a button of its own, it is to press that one.
document.addEventListener('keydown', (event) => {
  const button = event.key === 'Enter' && event.target.closest('.with-button input')?.nextElementSibling;
  if (!button) return;
  event.preventDefault();
  button.click();
});
