// Sends the stock count's scans one after another without leaving the page, so that a quick next scan is not lost.
function queueScans(box) {
  const input = box.querySelector('input');
  const { form } = input;
  const misses = box.appendChild(Object.assign(document.createElement('div'), { role: 'alert', className: 'error' }));
  let [queue, waiting] = [Promise.resolve(), 0];

  async function send(code) {
    const body = new URLSearchParams(new FormData(form));
    body.set('code', code);
    body.set('_draft', 'code');
    const text = await fetch(location.href, { method: 'POST', body }).then(
      (response) => response.text(),
      () => '',
    );
    const page = new DOMParser().parseFromString(text, 'text/html');
    const list = page.querySelector('#scanned');
    const miss = list
      ? page.querySelector('[data-scanner] .error')?.textContent
      : `${code} was not counted. Scan it again.`;
    if (miss) return misses.append(Object.assign(document.createElement('p'), { textContent: miss }));
    document.querySelector('#scanned').replaceWith(list);
    form.dataset.unsaved = '';
  }

  form.addEventListener('submit', (event) => {
    const isScan = event.submitter?.name === '_draft';
    if (!isScan && waiting === 0) return;
    event.preventDefault();
    if (!isScan) return void queue.then(() => form.requestSubmit(event.submitter));
    const code = input.value;
    input.value = '';
    input.focus();
    waiting++;
    queue = queue.then(() => send(code)).finally(() => waiting--);
  });
  input.focus();
}

document.querySelectorAll('[data-scanner]').forEach(queueScans);
