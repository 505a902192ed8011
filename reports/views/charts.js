// Draws each canvas from the JSON beside it. It computes no figure of its own.
(() => {
  'use strict';

  const superscript = (n) => String(n).replace(/./g, (c) => (c === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[c]));
  const rounded = (value) => Number(value.toPrecision(3)).toLocaleString('en-US', {maximumSignificantDigits: 3});
  const position = (axis, value) => (axis.scale === 'powers_of_two' ? Math.log2(value) : value);
  const fits = (axis, value) => axis.scale === 'linear' || value > 0;

  function scaleFor(axis, positions, bounds) {
    const scale = {type: 'linear', bounds, title: {display: true, text: axis.title}, grid: {color: '#0000000f'}};
    if (axis.scale === 'powers_of_two') {
      scale.ticks = {precision: 0, includeBounds: false, maxRotation: 0, callback: (n) => '2' + superscript(n)};
      scale.min = Math.min(...positions) - 0.3;
      scale.max = Math.max(...positions) + 0.3;
    } else if (axis.scale === 'logarithmic') {
      scale.type = 'logarithmic';
      scale.min = Math.min(...positions) / 1.15;
      scale.max = Math.max(...positions) * 1.15;
      const decades = Math.log10(scale.max / scale.min);
      const fine = [1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9];
      const digits = decades > 4 ? [1] : decades > 1.2 ? [1, 2, 5] : decades > 0.4 ? [1, 1.5, 2, 3, 4, 5, 6, 8] : fine;
      scale.ticks = {maxRotation: 0, callback: rounded};
      scale.afterBuildTicks = (built) => {
        built.ticks = [];
        for (let power = Math.floor(Math.log10(scale.min)); 10 ** power <= scale.max; ++power) {
          const values = digits.map((digit) => digit * 10 ** power);
          built.ticks.push(...values.filter((v) => v >= scale.min && v <= scale.max).map((value) => ({value})));
        }
      };
    }
    return scale;
  }

  function datasetFor(series, plot) {
    const isTheory = series.style === 'theory';
    // The legend shows markers only, and a hollow cross looks like a solid one.
    const needsHint = series.style === 'variant' && /cross|star/.test(series.marker);
    return {
      label: series.name + (needsHint ? ' (dashed)' : ''),
      data: series.points
          .filter((point) => fits(plot.x, point.x) && fits(plot.y, point.y))
          .map((point) => ({x: position(plot.x, point.x), y: position(plot.y, point.y), source: point})),
      borderColor: series.colour,
      backgroundColor: series.style === 'measured' ? series.colour : '#0000',
      borderWidth: isTheory ? 1.3 : 2,
      borderDash: isTheory ? [3, 3] : series.style === 'variant' ? [7, 4] : [],
      showLine: series.style !== 'markers',
      pointStyle: isTheory ? 'line' : series.marker,
      pointRadius: isTheory ? 0 : series.style === 'markers' ? 5 : 3.5,
      pointBorderWidth: 1.5,
      pointHitRadius: 8,
    };
  }

  const shadeBands = (plot) => ({
    id: 'bands',
    beforeDraw({ctx, chartArea: area, scales}) {
      const pixel = (x) => Math.min(area.right, Math.max(area.left, scales.x.getPixelForValue(position(plot.x, x))));
      ctx.save();
      plot.bands.forEach((band, i) => {
        const [left, right] = [band.from > 0 ? pixel(band.from) : area.left, pixel(band.to)];
        ctx.fillStyle = `rgba(70, 90, 120, ${0.02 + 0.04 * i})`;
        ctx.fillRect(left, area.top, right - left, area.bottom - area.top);
        ctx.fillStyle = '#55606e';
        ctx.font = 'bold 12px sans-serif';
        if (ctx.measureText(band.name).width + 6 < right - left) ctx.fillText(band.name, left + 4, area.top + 14);
      });
      ctx.restore();
    },
  });

  const drawIntervals = (plot) => ({
    id: 'intervals',
    beforeDatasetsDraw(chart) {
      const {ctx, chartArea: area, scales} = chart;
      const pixel = (y) => (fits(plot.y, y) ?
          Math.min(area.bottom, Math.max(area.top, scales.y.getPixelForValue(position(plot.y, y)))) : area.bottom);
      ctx.save();
      chart.data.datasets.forEach((dataset, i) => {
        if (!chart.isDatasetVisible(i)) return;
        ctx.strokeStyle = dataset.borderColor + '99';
        ctx.beginPath();
        for (const {x, source} of dataset.data.filter((point) => 'low' in point.source)) {
          const centre = scales.x.getPixelForValue(x);
          ctx.moveTo(centre, pixel(source.low));
          ctx.lineTo(centre, pixel(source.high));
          for (const end of [source.low, source.high]) {
            ctx.moveTo(centre - 3, pixel(end));
            ctx.lineTo(centre + 3, pixel(end));
          }
        }
        ctx.stroke();
      });
      ctx.restore();
    },
  });

  function describe({dataset, raw: {source}}) {
    const bounds = 'low' in source ? ` [${rounded(source.low)}, ${rounded(source.high)}]` : '';
    return `${dataset.label}: ${rounded(source.y)}${bounds} at ${source.x.toLocaleString('en-US')}`;
  }

  function draw(canvas, plot) {
    const datasets = plot.series.map((series) => datasetFor(series, plot));
    const points = datasets.flatMap((dataset) => dataset.data);
    if (points.length === 0) return;
    new Chart(canvas, {
      type: 'scatter',
      data: {datasets},
      plugins: [shadeBands(plot), drawIntervals(plot)],
      options: {
        animation: false,
        maintainAspectRatio: false,
        scales: {
          x: scaleFor(plot.x, points.map((point) => point.x), 'data'),
          y: scaleFor(plot.y, points.map((point) => point.y), 'ticks'),
        },
        plugins: {
          legend: {position: 'bottom', labels: {usePointStyle: true, boxWidth: 8, boxHeight: 8, padding: 12}},
          tooltip: {callbacks: {label: describe}},
        },
      },
    });
    canvas.dataset.points = points.length;
  }

  // For a screenshot, index.html?only=SECTION shows that section alone, and ?chart=SECTION its chart alone.
  const query = new URLSearchParams(location.search);
  const chosen = document.getElementById(query.get('only') ?? query.get('chart'));
  if (chosen) {
    document.body.replaceChildren(chosen);
    document.body.classList.add('one-section');
    document.body.classList.toggle('one-chart', query.has('chart'));
  }

  Chart.defaults.color = '#39424e';
  Chart.defaults.font.size = 13;
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  for (const canvas of document.querySelectorAll('canvas')) draw(canvas, JSON.parse(canvas.dataset.plot));
})();
