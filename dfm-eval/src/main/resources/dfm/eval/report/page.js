// Draws the page's charts, and lets the reader save each as SVG or CSV.
(() => {
  "use strict";

  function download(name, type, text) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], { type }));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  // An apostrophe keeps a spreadsheet from taking a name for a formula.
  function csv(chart) {
    const text = name => `"${(/^\s*[=+\-@]|^[\t\r]/.test(name) && isNaN(name) ? "'" + name : name).replaceAll('"', '""')}"`;
    const columns = chart.layers.flatMap(layer => layer.mark === "BAND"
      ? [[layer.name + ", lower", layer.values], [layer.name + ", upper", layer.upper]] : [[layer.name, layer.values]]);
    return [[chart.axis, ...columns.map(column => column[0])].map(text), ...chart.labels.map((label, t) => [text(label), ...columns.map(column => column[1][t] ?? "")])]
      .map(row => row.join(",") + "\n").join("");
  }

  // The drawing, with the caption above it.
  function svg(figure) {
    const copy = figure.querySelector("svg").cloneNode(true);
    const [width, height] = ["width", "height"].map(side => Number(copy.getAttribute(side)));
    const caption = copy.appendChild(document.createElementNS(copy.namespaceURI, "text"));
    caption.textContent = figure.chart.title;
    Object.entries({ x: 4, y: -8, "font-family": "sans-serif", "font-size": 14, "font-weight": "bold" }).forEach(pair => caption.setAttribute(...pair));
    Object.entries({ height: height + 26, viewBox: `0 -26 ${width} ${height + 26}`, style: "background: #fff" }).forEach(pair => copy.setAttribute(...pair));
    return new XMLSerializer().serializeToString(copy);
  }

  function prepare(figure) {
    const buttons = Object.assign(document.createElement("span"), { className: "save" });
    for (const [format, type, content] of [["SVG", "image/svg+xml", () => svg(figure)], ["CSV", "text/csv", () => csv(figure.chart)]]) {
      const button = Object.assign(document.createElement("button"), { textContent: format, title: "Save as " + format });
      button.onclick = () => download((figure.chart.title.replace(/[^\p{L}\p{N}]+/gu, "-") || "chart") + "." + format.toLowerCase(), type, content());
      buttons.append(button);
    }
    figure.prepend(buttons);
    figure.append(Object.assign(document.createElement("div"), { className: "plot" }));
  }

  function draw(figure) {
    const plot = figure.lastElementChild;
    const width = figure.drawnWidth = figure.clientWidth;
    const { option, height } = chartOptions(figure.chart, width, figure.closest(".small") !== null);
    echarts.dispose(plot);
    echarts.init(plot, null, { renderer: "svg", width, height }).setOption(option);
    // With a view box, the drawing shrinks to the paper's width.
    plot.querySelector("svg").setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  // A few at a time, so that a page with hundreds of charts opens at once.
  function drawAll(figures) {
    figures.slice(0, 24).forEach(draw);
    if (figures.length > 24) {
      setTimeout(drawAll, 0, figures.slice(24));
    }
  }

  function explored(explorer) {
    const [series, estimator, horizon] = explorer.querySelectorAll("select");
    const bytes = new DataView(Uint8Array.from(atob(series.selectedOptions[0].dataset.packed), c => c.charCodeAt(0)).buffer);
    const labels = JSON.parse(explorer.dataset.dates)[horizon.selectedIndex];
    const line = k => labels.map((text, t) => {
      const value = bytes.getFloat32(4 * ((horizon.selectedIndex * (1 + 3 * estimator.length) + k) * labels.length + t));
      return Number.isFinite(value) ? Number(value.toPrecision(7)) : null;
    });
    const first = 1 + 3 * estimator.selectedIndex;
    return {
      title: `${series.value} by ${estimator.value}, horizon ${horizon.value}`, axis: "date forecast", unit: series.value + ", as scored", labels,
      layers: [
        { name: explorer.dataset.interval, mark: "BAND", values: line(first + 1), upper: line(first + 2) },
        { name: "outcome", mark: "OUTCOME", values: line(0) },
        { name: "forecast", mark: "LINE", values: line(first) },
      ],
    };
  }

  const figures = [...document.querySelectorAll("figure")];
  for (const figure of figures) {
    const explorer = figure.closest(".explorer");
    const read = () => {
      figure.chart = explorer ? explored(explorer) : JSON.parse(figure.dataset.chart);
      figure.querySelector("figcaption").textContent = figure.chart.title;
    };
    read();
    prepare(figure);
    explorer?.addEventListener("change", () => {
      read();
      draw(figure);
    });
  }
  drawAll(figures);
  const fit = () => drawAll(figures.filter(figure => figure.drawnWidth !== figure.clientWidth));
  addEventListener("resize", () => matchMedia("print").matches || fit());
  addEventListener("load", fit);
  addEventListener("beforeprint", () => figures.filter(figure => !figure.drawnWidth).forEach(draw));
})();
