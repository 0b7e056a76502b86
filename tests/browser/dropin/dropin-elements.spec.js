import { APP, ready, walks, write } from '../../support/dropin.js';

const script = (code) => `<script>${code}</script>`;
const define = (body, base = 'HTMLElement', options = '{}') =>
  `customElements.define('x-title', class Title extends ${base} { ${body} }, ${options});`;

walks("an element takes each page's class, and no callback of an earlier one", {
  parts: (name) => ({
    main: `<x-title text="1" other></x-title>${script(
      define(`static observedAttributes = ['text', ${name === 'a' ? `'other'` : ''}];
        #name = '${name}';
        attributeChangedCallback(name, old, value) { if (name === 'text' || this.#name !== 'a') ${write('value')} }
        connectedCallback() { ${write(`this.#name + (sessionStorage.gone ?? '')`)}; this.toggleAttribute('other') }
        disconnectedCallback() { sessionStorage.gone = '!' }`),
    )}`,
  }),
  expected: ['1a', '1b', '1c', '1b'],
});

walks('an element is inert, and its name unknown, until the page defines it', {
  parts: (name) => ({
    main: `<x-title></x-title>${script(`
      var element = document.querySelector('x-title'), seen = ['show' in element, !!customElements.get('x-title')];
      customElements.whenDefined('x-title').then((Class) => seen.push(element instanceof Class, customElements.getName(Class)));
      ${ready(write('seen.join()'))}`)}${name === 'c' ? '' : script(`seen.push('now'); ${define('show() {}')}`)}`,
  }),
  expected: ['a', 'b', 'c', 'b'].map((name) => (name === 'c' ? 'false,false' : 'false,false,now,true,x-title')),
});

walks('an element that the head defines connects where a parser would come to it', {
  parts: (name) => ({
    head: script(define(`connectedCallback() { ${write('label')} }`)),
    main: `${script(`const label = '${name}'`)}<x-title></x-title>`,
  }),
});

walks('new, createElement and innerHTML all make one, also of a class compiled for old browsers', {
  parts: { after: APP },
  files: {
    '/app.js': `function Title() { return Reflect.construct(HTMLElement, [], this.constructor) }
      Object.setPrototypeOf(Title.prototype, HTMLElement.prototype);
      Title.prototype.connectedCallback = function () { ${write('this instanceof Title && this.localName === "x-title" && document.title')} };
      customElements.define('x-title', Title);
      document.body.append(new Title(), document.createElement('x-title'));
      document.body.insertAdjacentHTML('beforeend', '<x-title></x-title>');
      try { customElements.define('x-title', class extends HTMLElement {}) } catch { ${write(`'!'`)} }`,
  },
  expected: ['aaa!', 'bbb!', 'ccc!', 'bbb!'],
});

// Safari has no customized built-ins.
walks('a customized built-in element starts afresh @not-webkit', {
  parts: (name) => ({
    main: `<button is="x-title" value="!">Go</button>${script(
      define(
        `connectedCallback() { ${write(`'${name}' + this.value`)} }`,
        'HTMLButtonElement',
        `{ extends: 'button' }`,
      ),
    )}`,
  }),
  expected: ['a!', 'b!', 'c!', 'b!'],
});

walks('a form-associated element finds its form and gives it its value', {
  parts: (name) => ({
    main: `<form><x-title name="title"></x-title></form>${script(
      define(`static formAssociated = true;
        #internals = this.attachInternals();
        formAssociatedCallback(form) { this.#internals.setFormValue('${name}'); ${write(`new FormData(form).get('title')`)} }`),
    )}`,
  }),
});
