"use strict";
(() => {
  const colours = ["#0b63b6", "#d9590f", "#148a55", "#b0288a", "#7a5cd0", "#8a6a12", "#0f9bb0", "#c62828", "#5d6b7d", "#7d9a12"];
  const short = value => value == null ? "" : String(Number(value.toPrecision(4)));

  // Positions are indices, so that any label can stand on the axis.
  function plot(element, axis, labels, series, values, more = {}) {
    const label = index => labels[index] ?? "";
    const longest = labels.reduce((most, text) => Math.max(most, text.length), 1);
    const options = {
      width: element.clientWidth,
      height: element.closest(".small") ? 170 : more.height ?? 280,
      padding: [8, 28, 0, 0],
      scales: {
        x: { time: false, range: (chart, min, max) => more.bars || min === max ? [min - 0.6, max + 0.6] : [min, max] },
        y: more.log ? { distr: 3, log: 2 } : more.bars || more.zero ? { range: (chart, min, max) => uPlot.rangeNum(Math.min(0, min), Math.max(0, max), 0.1, true) } : {},
      },
      axes: [
        {
          space: 14 + 7 * Math.min(longest, 30),
          incrs: [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12000, 60000],
          values: (chart, ticks) => ticks.map(label),
        },
        { size: 70, filter: (chart, ticks) => ticks, values: (chart, ticks) => ticks.map(short) },
      ],
      series: [{ label: axis, value: (chart, index) => label(index) }, ...series.map(line => ({ value: (chart, value) => short(value), ...line }))],
      bands: more.bands ?? [],
    };
    const chart = new uPlot(options, [labels.map((text, index) => index), ...values], element);
    element.redraw = () => chart.setSize({ width: element.clientWidth, height: options.height });
    return chart;
  }

  // Each bar reaches to the sum of those of its sign so far, and the longer ones are drawn first.
  function bandOverBars(element, chart) {
    const [line, lower, upper, ...parts] = chart.values;
    const tops = parts.map((part, k) => part.map((value, t) =>
      value ? parts.slice(0, k + 1).reduce((sum, other) => sum + (other[t] * value > 0 ? other[t] : 0), 0) : null));
    const bars = parts.map((part, k) => ({
      label: chart.names[k + 3], stroke: colours[k % colours.length], fill: colours[k % colours.length], width: 0, points: { show: false },
      paths: uPlot.paths.bars({ size: [0.7, 60] }), value: (plot, top, series, t) => short(part[t]),
    }));
    const bound = { stroke: "#9aa5b1", width: 0.5, points: { show: false } };
    plot(element, chart.axis, chart.labels,
      [{ label: chart.names[2], ...bound }, { label: chart.names[1], ...bound }, ...bars.reverse(), { label: chart.names[0], stroke: "#1d2430", width: 2, points: { show: chart.bars ? undefined : false } }],
      [upper, lower, ...tops.reverse(), line],
      { bars: chart.bars, height: chart.bars ? 440 : 280, bands: [{ series: [1, 2], fill: "rgba(93, 107, 125, 0.2)" }], zero: true });
  }

  for (const element of document.querySelectorAll("[data-chart]")) {
    const chart = JSON.parse(element.dataset.chart);
    if (chart.stacked) {
      bandOverBars(element, chart);
      continue;
    }
    const series = chart.names.map((name, k) => {
      const colour = colours[k % colours.length];
      return chart.bars
        ? { label: name, stroke: colour, fill: colour, paths: uPlot.paths.bars({ size: [0.7, 60] }), points: { show: false } }
        : { label: name, stroke: colour, width: 1.5, dash: k < colours.length ? [] : [6, 4], spanGaps: true };
    });
    plot(element, chart.axis, chart.labels, series, chart.values, chart);
  }

  for (const explorer of document.querySelectorAll(".explorer")) {
    const [series, estimator, horizon] = explorer.querySelectorAll("select");
    const dates = JSON.parse(explorer.dataset.dates);
    let chart;
    const show = () => {
      const bytes = new DataView(Uint8Array.from(atob(series.selectedOptions[0].dataset.packed), c => c.charCodeAt(0)).buffer);
      const labels = dates[horizon.selectedIndex];
      const line = k => labels.map((text, t) => {
        const value = bytes.getFloat32(4 * ((horizon.selectedIndex * (1 + 3 * estimator.length) + k) * labels.length + t));
        return Number.isFinite(value) ? value : null;
      });
      const first = 1 + 3 * estimator.selectedIndex;
      const bound = { stroke: "#a9c7e6", width: 0.5, points: { show: false }, spanGaps: true };
      chart?.destroy();
      chart = plot(explorer.lastElementChild, "date", labels,
        [{ label: "upper", ...bound }, { label: "lower", ...bound },
          { label: "actual", stroke: "#1d2430", spanGaps: true }, { label: "forecast", stroke: colours[0], width: 2, spanGaps: true }],
        [line(first + 2), line(first + 1), line(0), line(first)],
        { bands: [{ series: [1, 2], fill: "rgba(11, 99, 182, 0.13)" }] });
    };
    explorer.addEventListener("change", show);
    show();
  }

  addEventListener("resize", () => document.querySelectorAll("[data-chart], .explorer > div").forEach(element => element.redraw()));
})();
