import { BarChart, LineChart, ScatterChart, TreemapChart } from 'echarts/charts';
import { GridComponent, TooltipComponent } from 'echarts/components';
import { type ECharts, type EChartsCoreOption, init, use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useView } from '../view.js';

use([BarChart, LineChart, ScatterChart, TreemapChart, GridComponent, TooltipComponent, CanvasRenderer]);

/** By theme and name. Reading a style makes the browser compute all styles first, so each is read once. */
const colours = new Map<string, string>();

/** A colour of the current theme, by its name in base.css. */
export function colour(name: string): string {
  const root = document.documentElement;
  const key = `${root.dataset.theme} ${name}`;
  if (!colours.has(key)) colours.set(key, getComputedStyle(root).getPropertyValue(`--${name}`).trim());
  return colours.get(key)!;
}

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
export const SERIES = ['blue', 'orange', 'green', 'pink', 'sky', 'red', 'grey'] as const;

/** A tooltip as an element, so that users' text is never read as HTML. The first line is its heading. */
export function tip(...lines: readonly (string | false | undefined)[]): HTMLElement {
  const box = document.createElement('div');
  box.className = 'tip';
  for (const line of lines) if (line) box.appendChild(document.createElement('div')).textContent = line;
  return box;
}

/** A tooltip for the point, or the place on the x axis, that has this index in the data. */
export function tipAt(trigger: 'axis' | 'item', describe: (index: number) => HTMLElement): object {
  return {
    trigger,
    formatter: (at: { dataIndex: number } | { dataIndex: number }[]) => describe([at].flat()[0]!.dataIndex),
  };
}

export function labelAxis(data: readonly string[], more: object = {}): object {
  const axisLabel = { color: colour('muted'), hideOverlap: true, margin: 10 };
  return {
    type: 'category',
    data,
    axisLabel,
    axisTick: { show: false },
    axisLine: { lineStyle: { color: colour('line') } },
    ...more,
  };
}

export function valueAxis(formatter: (value: number) => string, more: object = {}): object {
  return {
    type: 'value',
    splitNumber: 4,
    axisLabel: { color: colour('muted'), hideOverlap: true, formatter },
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: colour('line') } },
    nameLocation: 'middle',
    nameGap: 30,
    nameTextStyle: { color: colour('muted') },
    ...more,
  };
}

/** A series of bars in the page's usual style. */
export function barSeries(data: readonly unknown[]): object {
  return { type: 'bar', data, color: colour('blue'), barMaxWidth: 56, itemStyle: { borderRadius: [3, 3, 0, 0] } };
}

/** Stripes mark a partial period, also for readers who cannot tell colours apart. */
export const stripes = (): object => ({
  color: colour('panel'),
  dashArrayX: [1, 0],
  dashArrayY: [3, 4],
  rotation: -Math.PI / 4,
});

interface ChartProps {
  readonly label: string;
  readonly height?: number;
  /** Gets the data of the item that was clicked. */
  onPick?(data: unknown): void;
  readonly option: EChartsCoreOption & { readonly tooltip?: object };
}

function hasWrongSize(chart: ECharts): boolean {
  const { clientWidth, clientHeight } = chart.getDom();
  return Math.abs(clientWidth - chart.getWidth()) + Math.abs(clientHeight - chart.getHeight()) > 2;
}

export function Chart({ label, height = 280, option, onPick }: ChartProps): VNode {
  const { isDark } = useView();
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<ECharts | undefined>(undefined);
  useLayoutEffect(() => {
    const instance = init(element.current);
    const observer = new ResizeObserver(() => hasWrongSize(instance) && instance.resize());
    observer.observe(element.current!);
    chart.current = instance;
    return () => {
      observer.disconnect();
      instance.dispose();
    };
  }, []);
  useLayoutEffect(() => {
    const box = { backgroundColor: colour('panel'), borderColor: colour('line'), textStyle: { color: colour('text') } };
    const common = {
      animation: false,
      textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
      grid: { left: 4, right: 14, top: 12, bottom: 4, outerBoundsMode: 'same', outerBoundsContain: 'all' },
    };
    const instance = chart.current!;
    // Resizing draws the chart too, so the new option waits for that.
    const mustResize = hasWrongSize(instance);
    const tooltip = { confine: true, ...box, ...option.tooltip };
    instance.setOption({ ...common, ...option, tooltip }, { notMerge: true, lazyUpdate: mustResize });
    if (mustResize) instance.resize();
    instance.off('click');
    if (onPick) instance.on('click', ({ data }) => onPick(data));
  }, [option, isDark]);
  return (
    <div
      class="chart"
      style={{ minHeight: `${height}px` }}
      role="img"
      aria-label={`${label}. The Table button gives its figures.`}
    >
      <div ref={element} />
    </div>
  );
}

/** Each key is a name and its CSS classes from figures.css: a colour, and optionally `line` or `striped`. */
export function Legend({ keys }: { keys: readonly (readonly [string, string] | false)[] }): VNode {
  return (
    <ul class="legend">
      {keys.map(
        (key) =>
          key && (
            <li key={key[0]}>
              <i class={key[1]} />
              {key[0]}
            </li>
          ),
      )}
    </ul>
  );
}
