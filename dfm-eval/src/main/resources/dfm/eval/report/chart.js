// Turns a chart, as the record Chart describes it, into the options of ECharts.
const chartOptions = (() => {
  "use strict";
  // Okabe and Ito's colours, which stay apart for colour-blind readers, then three of Tol's. Lines differ in dash and symbol too.
  const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#882255", "#999933", "#777777"];
  const dashes = ["solid", [7, 3], [2, 2], [9, 3, 2, 3]];
  const symbols = ["circle", "rect", "triangle", "diamond", "emptyCircle", "emptyRect", "emptyTriangle"];
  const ink = "#1d2430";
  const letterWidth = 6.6;
  const short = value => value == null ? "" : String(Number(value.toPrecision(Math.abs(value) < 1e4 ? 4 : 6)));
  const longest = texts => texts.reduce((most, text) => Math.max(most, text.length), 1);
  const defined = values => values.map((value, t) => [t, value]).filter(point => point[1] != null);

  // A band is the outline along its upper bounds and back along the lower ones. Stacked areas would fail below zero.
  function band(layer, rank, colour) {
    const opacity = 0.2 + 0.07 * rank;
    const data = [...defined(layer.upper), ...defined(layer.values).reverse()];
    return {
      type: "line", data, symbol: "none", silent: true, z: 1, itemStyle: { color: colour, opacity: opacity * (1 + rank / 2) },
      lineStyle: { color: colour, opacity, width: data.length === 2 ? 12 : 0 }, areaStyle: { color: colour, opacity },
    };
  }

  function line(layer, colour, type, width, symbol) {
    const data = defined(layer.values);
    return {
      type: "line", data, z: 4, symbol: symbol ?? (data.length === 1 ? "circle" : "none"), symbolSize: 7,
      itemStyle: { color: colour }, lineStyle: { color: colour, type, width }, emphasis: { focus: "series" },
    };
  }

  function series(chart) {
    const kin = layer => chart.layers.filter(other => other.mark === layer.mark);
    const stacks = chart.layers.some(layer => layer.mark === "STACK");
    return chart.layers.map(layer => {
      const k = kin(layer).indexOf(layer);
      const colour = colours[k % colours.length];
      const marks = {
        LINE: () => line(layer, colour, dashes[k % dashes.length], 1.8, kin(layer).length > 1 ? symbols[k % symbols.length] : null),
        OUTCOME: () => line(layer, ink, "solid", stacks ? 2 : 1.3, stacks ? "diamond" : null),
        REFERENCE: () => line(layer, "#6b7686", [5, 4], 1.4),
        BAND: () => band(layer, k, stacks ? "#6b7686" : colours[0]),
        STACK: () => ({ type: "bar", stack: "all", data: layer.values, barMaxWidth: 48, itemStyle: { color: colour, borderColor: "#fff", borderWidth: 0.5 } }),
        BARS: () => ({ type: "bar", data: layer.values, barMaxWidth: 16, itemStyle: { color: colour } }),
      };
      return { name: layer.name, ...marks[layer.mark]() };
    });
  }

  // Elements, not HTML, so that a name stays text.
  function tooltip(chart, t) {
    const box = document.createElement("div");
    const rows = chart.layers.filter(layer => layer.values[t] != null)
      .map(layer => `${layer.name}: ${short(layer.values[t])}${layer.mark === "BAND" ? " to " + short(layer.upper[t]) : ""}`);
    for (const text of [chart.labels[t], ...rows]) {
      box.appendChild(document.createElement("div")).textContent = text;
    }
    return box;
  }

  function legendRows(names, width) {
    let rows = 1, used = 0;
    for (const needed of names.map(name => 46 + letterWidth * name.length)) {
      used += needed;
      if (used > width - 10 && used > needed) {
        rows++;
        used = needed;
      }
    }
    return rows;
  }

  // Returns the options and the height that they need.
  return (chart, width, small) => {
    const has = mark => chart.layers.some(layer => layer.mark === mark);
    const lying = has("BARS");
    const turned = has("STACK") && chart.labels.length * letterWidth * longest(chart.labels) > width - 90;
    const names = chart.layers.map(layer => layer.name);
    const legend = small || names.length < 2 ? 0 : 22 * legendRows(names, width);
    const drawn = series(chart);
    const entries = chart.layers.map(({ name, mark }, k) =>
      mark === "BAND" ? { name, icon: "rect" } : drawn[k].symbol === "none" ? { name, itemStyle: { opacity: 0 } } : { name });
    const title = { nameTextStyle: { color: "#566072" }, axisLine: { lineStyle: { color: "#6b7686" } } };
    const positions = {
      ...title, type: "category", data: chart.labels, boundaryGap: lying || has("STACK") || chart.labels.length === 1, inverse: lying,
      name: lying ? "" : chart.axis, nameLocation: "middle", nameGap: turned ? 24 + letterWidth * 0.72 * longest(chart.labels) : 29,
      axisLine: { ...title.axisLine, onZero: false }, axisTick: { alignWithLabel: true },
      axisLabel: lying ? { interval: 0, width: 0.4 * width, overflow: "truncate", color: ink } : { color: ink, margin: 11, rotate: turned ? 45 : 0, hideOverlap: !turned },
    };
    const values = {
      ...title, type: chart.log ? "log" : "value", logBase: 2, scale: !lying && !has("STACK"), splitNumber: small || width < 450 ? 3 : 5,
      name: chart.unit + (chart.log ? ", log scale" : ""), axisLabel: { formatter: short, color: ink, hideOverlap: true },
      splitLine: { lineStyle: { color: "#e6eaf0" } },
      ...(lying ? { nameLocation: "middle", nameGap: 26 } : { nameGap: 12 }),
    };
    const height = lying ? 56 + 19 * chart.labels.length : (small ? 190 : has("STACK") ? 440 : 300) + legend;
    return {
      height,
      option: {
        animation: false,
        textStyle: { fontFamily: "sans-serif" },
        grid: { containLabel: true, left: turned ? (width < 450 ? 30 : 14) : 4, right: lying ? 20 : 8 + letterWidth * longest(chart.labels) / 2, top: lying ? 6 : 30, bottom: legend + 28 },
        // The unit stands above the axis, from the left edge, where a long one has room.
        title: lying ? undefined : { text: values.name, left: 0, top: 0, textStyle: { color: "#566072", fontSize: 12, fontWeight: "normal", width: width - 10, overflow: "truncate" } },
        legend: { show: legend > 0, bottom: 0, itemWidth: 28, itemHeight: 10, itemGap: 10, data: entries },
        tooltip: { trigger: "axis", confine: true, formatter: points => tooltip(chart, Array.isArray(points[0].value) ? points[0].value[0] : points[0].dataIndex) },
        xAxis: lying ? values : positions,
        yAxis: lying ? positions : { ...values, name: "" },
        series: drawn,
      },
    };
  };
})();
