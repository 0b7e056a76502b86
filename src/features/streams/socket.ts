import { onAbort } from '../../shared/timing';
import type { Line } from './line';

const NORMAL_CLOSURE = 1000;
const POLICY_VIOLATION = 1008;
/** From here on the codes are those of libraries and applications, such as 4401 for a visitor who has signed out. */
const FIRST_OWN_CODE = 3000;

export async function listenToSocket(line: Line): Promise<'stop' | void> {
  const { signal } = line;
  const socket = new WebSocket(line.address);
  const decoder = new TextDecoder();
  socket.binaryType = 'arraybuffer';
  socket.addEventListener('open', () => line.onOpen(false), { signal });
  socket.addEventListener(
    'message',
    ({ data }) => line.onMessage(typeof data === 'string' ? data : decoder.decode(data)),
    { signal },
  );
  const code = await new Promise<number>((resolve) => {
    socket.addEventListener('close', (event) => resolve(event.code));
    onAbort(signal, () => resolve(0));
  });
  socket.close();
  if (code === NORMAL_CLOSURE || code === POLICY_VIOLATION || code >= FIRST_OWN_CODE) return 'stop';
}
