import { doubt } from '../../../components/precedence';
import type { Components } from '../../../components/reconcile';
import { isEdited, isField } from '../../../morph/fields';
import type { Visit } from '../../../session';

/** A write may have changed anything, so the server's next word on each piece of state counts. */
export function doubtState(components: Components): void {
  for (const { entries } of components.instances) {
    for (const entry of entries.values()) doubt(entry);
  }
}

/** The state behind the fields that a write has sent is now the server's to say. */
export function noteSent({ slots }: Components, visit?: Visit): void {
  if (!visit?.isUnsafe) return;
  const sent: ReadonlyMap<Element, unknown> = visit.submitted;
  for (const { instance, binds } of slots) {
    for (const { element, wire, look } of binds) {
      if (!look || !sent.has(element)) continue;
      const entry = instance?.entries.get(wire.key);
      if (entry) doubt(entry, true);
      // Which state is behind a setter is unknown, so any other value in its field is news.
      else look.sent = look.held;
    }
  }
}

/** Notes what a morph has made of the bound fields, which may lie in it though their component does not. */
export function noteFields({ slots }: Components, roots: Element[]): void {
  for (const { instance, binds } of slots) {
    for (const { element, wire, look } of binds) {
      const entry = instance?.entries.get(wire.key);
      if (!entry?.doubt || !isField(element)) continue;
      if (entry.doubt.isSent) {
        entry.doubt.isAnswered ||= !element.isConnected || roots.some((root) => root.contains(element));
      } else if (look?.isTyped && element.isConnected && isEdited(element)) {
        // What the visitor has typed into another form outranks the write.
        entry.doubt = undefined;
      }
    }
  }
}
