import { make, type Signal } from '../graph/signal';
import type { Control } from '../library/builtin';
import { spanOf } from '../syntax/diagnostic';
import type { Definition } from '../syntax/tree';

/** The controls of a patch. A call in the text is one control, however often it is evaluated. */
export class Controls {
  private readonly all = new Map<string, { control: Control; signals: Signal[] }>();
  private count = 0;

  signalsOf(control: Control): Signal[] {
    const { name, span, file, values, min, max } = control;
    const key = `${name ?? span!.start} ${span?.file ?? file ?? ''} ${values.join()} ${min} ${max}`;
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

  /** In the order of their signals. One that is alone in a definition takes its name, after its file's if another has the same. */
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
    const names = controls.map(({ name }, i) =>
      owners[i] && counts.get(owners[i]) === 1 ? owners[i].name.name : name,
    );
    return controls.map(({ span, valueSpans, file = span?.file, ...control }, i) => ({
      ...control,
      ...(file && { file }),
      name:
        file && names[i] && names.indexOf(names[i]) !== names.lastIndexOf(names[i])
          ? `${file}:${names[i]}`
          : names[i],
      // The spans are tree nodes, and a program should not carry the tree.
      span: span && spanOf(span),
      valueSpans: valueSpans.map(spanOf),
    }));
  }
}
