/** Controls that choose among the pipeline's stages, or among an input's blocks or arrays. */
import { html, type Part } from '../dom.ts';
import type { Stage } from '../stage.ts';
import { type AnyNode, fileOptionsOf, type Options } from '../steps.ts';
import { type Binding, type Choice, checkbox, group, menu } from './controls.ts';

/** Whether a stage's result comes, by any input, from another's. */
function dependsOn(stage: Stage, other: Stage, stages: readonly Stage[]): boolean {
  if (stage === other) return true;
  if (!stage.filter) return false;
  const options = stage.node.options as Options;
  const linked = fileOptionsOf(stage.filter.name).flatMap((option) => options[option]);
  const inputs = stages.filter((each) => each === stage.parent || linked.includes(each.node));
  return inputs.some((input) => dependsOn(input, other, stages));
}

/** The stages that can be a second input without closing a cycle. Values are their entities. */
function inputChoices(stage: Stage, stages: readonly Stage[]): Choice<number>[] {
  return stages
    .filter((other) => !dependsOn(other, stage, stages))
    .map(({ label, root, parent, node }) => ({
      label: parent ? `${label} of ${root.label}` : label,
      value: node.entity,
    }));
}

function nodeOf(entity: number | undefined, stages: readonly Stage[]): AnyNode | undefined {
  return stages.find(({ node }) => node.entity === entity)?.node;
}

export function inputMenu(
  { label, get, set, blank = 'None' }: Binding<AnyNode | undefined>,
  stage: Stage,
  stages: () => readonly Stage[],
): Part {
  return menu<number | undefined>(
    { label, get: () => get()?.entity, set: (entity) => set(nodeOf(entity, stages())) },
    () => [{ label: blank, value: undefined }, ...inputChoices(stage, stages())],
  );
}

export function inputList(
  { label, get, set }: Binding<AnyNode | readonly (AnyNode | undefined)[]>,
  stage: Stage,
  stages: () => readonly Stage[],
): Part {
  return checkList<number>(
    {
      label,
      get: () => [get() ?? []].flat().flatMap((node) => node?.entity ?? []),
      set: (entities) => set(entities.map((entity) => nodeOf(entity, stages()))),
    },
    () => inputChoices(stage, stages()),
  );
}

/** A checkbox for each choice. */
export function checkList<Value>(
  { label, get, set }: Binding<readonly Value[]>,
  listChoices: () => readonly Choice<Value>[],
): Part {
  const element = html('div', { class: 'checks', role: 'group', 'aria-label': label });
  let listed = '';
  let rows: Part[] = [];
  const row = ({ label: name, value }: Choice<Value>): Part => {
    const others = (): Value[] => (get() ?? []).filter((other) => other !== value);
    const box = checkbox({
      label: name,
      get: () => get()?.includes(value),
      set: (isOn) => set(isOn ? [...others(), value] : others()),
    });
    return group(html('label'), box, html('span', {}, name));
  };
  const sync = (): void => {
    const choices = listChoices();
    if (JSON.stringify(choices) !== listed) {
      listed = JSON.stringify(choices);
      rows = choices.map(row);
      element.replaceChildren(...rows.map((part) => part.element));
      if (rows.length === 0) element.append(html('p', { class: 'caption' }, 'The input has none'));
    }
    for (const part of rows) part.sync();
  };
  return { element, sync };
}
