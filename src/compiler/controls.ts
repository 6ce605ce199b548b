import { make, type Signal } from '../graph/signal';
import type { Control } from '../library/builtin';
import { spanOf } from '../syntax/diagnostic';
import type { Definition } from '../syntax/tree';

/** The controls of a patch. A call in the text is one control, however often it is evaluated. */
export class Controls {
  private readonly all = new Map<string, { control: Control; signals: Signal[] }>();
  private count = 0;

  signalsOf(control: Control): Signal[] {
    const { name, span, values, min, max } = control;
    const key = `${name ?? span!.start} ${span?.file ?? ''} ${values.join()} ${min} ${max}`;
    let entry = this.all.get(key);
    if (!entry) {
      entry = {
        control,
        signals: values.map(() => make({ kind: 'control', index: this.count++, min, max })),
      };
      this.all.set(key, entry);
    }
    return entry.signals;
  }

  /** In the order of their signals. One that is alone in a definition takes its name. */
  list(definitions: readonly Definition[]): Control[] {
    const controls = [...this.all.values()].map(({ control }) => control);
    const owners = controls.map(
      ({ span }) =>
        span &&
        definitions.find(
          ({ start, end, file }) => file === span.file && start <= span.start && span.end <= end,
        ),
    );
    const counts = new Map<Definition | undefined, number>();
    for (const owner of owners) counts.set(owner, (counts.get(owner) ?? 0) + 1);
    return controls.map(({ span, valueSpans, ...control }, i) => ({
      ...control,
      name: owners[i] && counts.get(owners[i]) === 1 ? owners[i].name.name : control.name,
      // The spans are tree nodes, and a program should not carry the tree.
      span: span && spanOf(span),
      valueSpans: valueSpans.map(spanOf),
    }));
  }
}
