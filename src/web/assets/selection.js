// Gives a list whose rows can be ticked a box that ticks them all, and says how many are.
const bar = document.querySelector('#selection');

if (bar) {
  const boxes = [...document.querySelectorAll('input[form=selection]')];
  const all = Object.assign(document.createElement('input'), { type: 'checkbox' });
  const label = Object.assign(document.createElement('label'), { className: 'check' });
  const count = bar.querySelector('span');
  label.append(all, 'Select all');
  bar.prepend(label);

  const update = ({ target } = {}) => {
    if (target === all) for (const box of boxes) box.checked = all.checked;
    const ticked = boxes.filter((box) => box.checked).length;
    Object.assign(all, { checked: ticked === boxes.length, indeterminate: ticked > 0 && ticked < boxes.length });
    count.textContent = `${ticked} selected`;
    for (const button of bar.querySelectorAll('button')) button.disabled = ticked === 0;
  };
  document.addEventListener('change', update);
  addEventListener('pageshow', update);
  update();
}
