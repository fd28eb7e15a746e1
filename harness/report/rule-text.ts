import { Marked } from 'marked';
import type { RuleIndex } from '../model/score.js';
import { escapeMarkup } from './text/markup.js';
import { visibleCode } from './text/visible.js';

/**
 * A rule's Markdown as HTML, with links to the other rules that it names. A result file may come from
 * anyone, so its own HTML is shown as text, and its links and images as their words.
 */
export function renderRuleText(markdown: string, rules: RuleIndex): string {
  const marked = new Marked({
    renderer: {
      html: ({ text }) => escapeMarkup(text),
      // Marked takes the text after a raw tag such as `<kbd>` for HTML, and would pass it on as it is.
      text: (token) => (token.type === 'text' && token.escaped ? escapeMarkup(token.text) : false),
      image: ({ text }) => escapeMarkup(text),
      link({ tokens }) {
        return this.parser.parseInline(tokens);
      },
      codespan({ text }) {
        const code = `<code>${escapeMarkup(text)}</code>`;
        return rules.has(text) ? `<a href="#${encodeURIComponent(text)}">${code}</a>` : code;
      },
    },
  });
  return marked.parse(markdown.replace(/[^\r\n]+/g, visibleCode), { async: false });
}
