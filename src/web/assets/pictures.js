// Takes pictures that are dropped on a product's form, and lets its pictures be dragged into order.
function takeDrops(zone) {
  const input = zone.querySelector('input');
  const note = zone.appendChild(Object.assign(document.createElement('p'), { role: 'status' }));
  const report = () => {
    const files = [...input.files];
    // The server would refuse so large a form before reading it, with all that was typed.
    const isTooMuch =
      files.length > 50 || files.reduce((sum, { size }) => sum + size, 0) > Number(zone.dataset.mostBytes);
    if (isTooMuch) input.value = '';
    note.className = isTooMuch ? 'error' : '';
    note.textContent = isTooMuch
      ? 'That is too much at once. Add fewer pictures.'
      : files.map(({ name }) => name).join(', ');
  };
  input.addEventListener('change', report);
  zone.addEventListener('dragover', (event) => event.preventDefault());
  zone.addEventListener('drop', (event) => {
    event.preventDefault();
    if (dragged) return;
    const all = new DataTransfer();
    for (const file of [...input.files, ...event.dataTransfer.files]) all.items.add(file);
    input.files = all.files;
    report();
  });
}

let dragged;

function sortByDragging(list) {
  list.addEventListener('dragstart', ({ target }) => (dragged = target.matches?.('img') && target.closest('li')));
  list.addEventListener('dragend', () => (dragged = undefined));
  list.addEventListener('dragover', (event) => dragged && event.preventDefault());
  list.addEventListener('drop', (event) => {
    const target = event.target.closest('li');
    if (!dragged || !target) return;
    event.preventDefault();
    const items = [...list.children];
    if (target !== dragged) target[items.indexOf(dragged) < items.indexOf(target) ? 'after' : 'before'](dragged);
    list.querySelectorAll('[name$=".place"]').forEach((place, index) => (place.value = index + 1));
  });
}

document.querySelectorAll('.drop').forEach(takeDrops);
document.querySelectorAll('[data-sortable]').forEach(sortByDragging);
