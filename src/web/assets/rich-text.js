// Turns a description's textarea into an editor with buttons. It writes HTML, which the server sanitizes.
const BUTTONS = [
  ['Bold', 'bold'],
  ['Italic', 'italic'],
  ['Heading', 'formatBlock', 'h2'],
  ['Paragraph', 'formatBlock', 'p'],
  ['Bullets', 'insertUnorderedList'],
  ['Numbers', 'insertOrderedList'],
  ['Link', 'createLink'],
  ['Unlink', 'unlink'],
];

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

function contentOf(text, format) {
  if (format !== 'html') return text.split(/\n{2,}/).map((part) => element('p', { innerText: part || '\n' }));
  // The page's policy forbids inline styles, so they are set aside while the text is edited.
  const markup = text.replace(/<t[dh]\b[^>]*>/g, (tag) => tag.replace(' style=', ' data-style='));
  const { body } = new DOMParser().parseFromString(markup, 'text/html');
  for (const active of body.querySelectorAll('script, style, link, meta, iframe, form, input, button')) active.remove();
  return [...body.childNodes];
}

function enhance(box) {
  const [textarea, format] = [box.querySelector('textarea'), box.querySelector('select')];
  const editor = element('div', {
    className: 'rich-text',
    contentEditable: 'true',
    role: 'textbox',
    ariaMultiLine: 'true',
  });
  editor.ariaLabel = textarea.labels[0].textContent;
  editor.append(...contentOf(textarea.value, format.value));
  // Until it is edited, the text and its format stay exactly as they were.
  editor.addEventListener('input', () => {
    const isEmpty = !editor.textContent.trim() && !editor.querySelector('img');
    textarea.value = isEmpty
      ? ''
      : editor.innerHTML.replace(/<t[dh]\b[^>]*>/g, (tag) => tag.replace(' data-style=', ' style='));
    format.value = 'html';
  });
  editor.addEventListener('paste', (event) => {
    event.preventDefault();
    document.execCommand('insertText', false, event.clipboardData.getData('text/plain'));
  });

  const toolbar = element('div', { className: 'toolbar', role: 'group', ariaLabel: 'Formatting' });
  for (const [label, command, value] of BUTTONS) {
    const button = element('button', { type: 'button', className: 'quiet', textContent: label });
    // A click would otherwise take the selection away from the text.
    button.addEventListener('mousedown', (event) => event.preventDefault());
    button.addEventListener('click', () => {
      editor.focus();
      const argument = command === 'createLink' ? prompt('Link to which address?', 'https://') : value;
      if (argument !== null) document.execCommand(command, false, argument);
    });
    toolbar.append(button);
  }
  const source = element('button', { type: 'button', className: 'quiet', textContent: 'Source' });
  const showEditor = (isShown) => {
    editor.hidden = toolbar.hidden = !isShown;
    textarea.hidden = format.closest('.field').hidden = isShown;
  };
  source.addEventListener('click', () => showEditor(false));
  toolbar.append(source);

  document.execCommand('defaultParagraphSeparator', false, 'p');
  textarea.after(toolbar, editor);
  showEditor(true);
}

document.querySelectorAll('[data-rich-text]').forEach(enhance);
