import { expect, test } from 'vitest';
import { EventParser } from '../../src/features/streams/event-parser.ts';
import { seeded } from '../../tools/walks/random.js';

function parse(chunks, maxLength = 100) {
  const heard = { messages: [], refused: 0, memory: { lastId: '', retryMs: 1000 } };
  const parser = new EventParser({
    maxLength,
    memory: heard.memory,
    onMessage: (data) => heard.messages.push(data),
    onTooLarge: () => heard.refused++,
  });
  for (const chunk of chunks) parser.feed(chunk);
  return heard;
}

test.each([
  ['data: a\ndata:b\ndata\ndata:  c\n\n', { messages: ['a\nb\n\n c'] }],
  ['data: a\r\rdata: b\r\n\r\n', { messages: ['a', 'b'] }],
  [': comment\nnonsense\nevent: ping\ndata: a\n\nevent: message\ndata: b\n\n', { messages: ['b'] }],
  ['id: 41\n\nid: 42\ndata: unfinished\n', { messages: [], memory: { lastId: '41' } }],
  ['id: 41\n\nid\n\nid: a\0b\n\n', { memory: { lastId: '' } }],
  ['retry: 50\nretry: 1e3\n', { memory: { retryMs: 50 } }],
])('%j is read as the standard says', (text, expected) => {
  expect(parse([text])).toMatchObject(expected);
});

test('an event that is too large is refused once, and the next is read', () => {
  const chunks = ['data: ', 'x'.repeat(200), 'x'.repeat(200), '\n', 'data: rest\n', '\ndata: next\n\n'];
  expect(parse(chunks)).toMatchObject({ messages: ['next'], refused: 1 });
});

test('neither the line ends nor where the text is cut change what is read', () => {
  const LINES = ['data: a', 'data:é: b', 'data', '', '', 'id: 7', 'id', 'event: x', ':', 'retry: 9'];
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const lines = Array.from({ length: 12 }, () => random.pick(LINES));
    const end = random.pick(['\r', '\r\n', '\n']);
    const pieces = [''];
    for (const letter of lines.join(end) + end) {
      if (pieces.at(-1) && !random.below(3)) pieces.push('');
      pieces.push(pieces.pop() + letter);
    }
    expect(parse(pieces), `seed ${seed}`).toEqual(parse([`${lines.join('\n')}\n`]));
  }
});
