import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import uPlot from 'uplot';
import { useStore } from '../data/store.js';
import { theme } from '../shell/theme.js';
import { useMedia } from '../ui/hooks.js';

/** Distinct on both themes. The last is for all other series together. */
export const COLOURS = ['#4470f0', '#12a594', '#e0801a', '#a05cdc', '#e0508c', '#2aa3d8', '#7f9f1f', '#8b93a1'];

const HEIGHT = 240;
const YEAR = 365 * 86_400;
const TICKS = [
  [YEAR, '{YYYY}'],
  [28 * 86_400, '{MMM}'],
  [86_400, '{D} {MMM}'],
  [60, '{HH}:{mm}'],
  [0.001, '{HH}:{mm}:{ss}'],
].map(([step, form]) => [step!, form!, null, null, null, null, null, null, 1]);

export interface Curve {
  readonly label: string;
  readonly colour: string;
  readonly values: number[];
}

interface Props {
  readonly label: string;
  /** Seconds since 1970. */
  readonly times: number[];
  readonly curves: readonly Curve[];
  readonly format: (value: number) => string;
  /** Dragging across the chart chooses a period. */
  readonly onZoom: (from: number, to: number) => void;
}

export function Chart({ label, times, curves, format, onZoom }: Props): ReactNode {
  const [parent, plot] = [useRef<HTMLDivElement>(null), useRef<uPlot>(null)];
  const scheme = `${useStore(theme)} ${useMedia('(prefers-color-scheme: dark)')}`;
  const lines = JSON.stringify(curves.map((curve) => [curve.label, curve.colour]));
  const zoom = useEffectEvent(onZoom);

  useEffect(() => {
    const element = parent.current!;
    // A canvas knows nothing of the style sheet, so its colours are read from the element.
    const { color, borderTopColor: rule, fontFamily } = getComputedStyle(element);
    const axis = { stroke: color, font: `11px ${fontFamily}`, ticks: { show: false } };
    const series = (JSON.parse(lines) as [string, string][]).map(([name, colour]): uPlot.Series => {
      const value = (_: uPlot, amount: number | null): string => (amount === null ? '' : format(amount));
      return { label: name, stroke: colour, fill: `${colour}12`, width: 1.75, points: { show: false }, value };
    });
    const onSelect = (self: uPlot): void => {
      const { left, width } = self.select;
      if (width > 4) zoom(self.posToVal(left, 'x'), self.posToVal(left + width, 'x'));
      self.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    const chart = new uPlot(
      {
        width: element.clientWidth,
        height: HEIGHT,
        padding: [12, 16, 0, 0],
        cursor: { y: false, drag: { setScale: false } },
        scales: { y: { range: (_, __, top) => [0, (top || 1) * 1.08] } },
        axes: [
          { ...axis, size: 28, space: 80, grid: { show: false }, values: TICKS },
          { ...axis, size: 68, grid: { stroke: rule, width: 1 }, values: (_, ticks) => ticks.map(format) },
        ],
        series: [{ label: 'Time', value: '{D} {MMM} {HH}:{mm}' }, ...series],
        hooks: { setSelect: [onSelect] },
      },
      [[], ...series.map(() => [])],
      element,
    );
    plot.current = chart;
    const resizing = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: HEIGHT }));
    resizing.observe(element);
    return () => {
      resizing.disconnect();
      chart.destroy();
    };
  }, [lines, format, scheme, parent, plot]);

  useEffect(() => plot.current!.setData([times, ...curves.map(({ values }) => values)]));

  return <div className="chart" ref={parent} role="img" aria-label={label} />;
}
