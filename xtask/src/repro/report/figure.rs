//! [`Figure`]: plots side by side, drawn as SVG.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::plot::{COLOURS, FONT};
use crate::repro::data::Origin;

const PANEL: (u32, u32) = (320, 260);
const LEGEND_HEIGHT: u32 = 28;

pub(crate) struct Figure {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) caption: &'static str,
    /// The names of the lines in each panel.
    pub(crate) legend: Vec<String>,
    pub(crate) y_label: &'static str,
    pub(crate) panels: Vec<Panel>,
}

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) origin: Origin,
    pub(crate) x_label: &'static str,
    /// Whether the vertical axis is logarithmic.
    pub(crate) is_logarithmic: bool,
    pub(crate) lines: Vec<Vec<(f64, f64)>>,
}

type Area<'b> = DrawingArea<SVGBackend<'b>, Shift>;

impl Figure {
    pub(super) fn svg(&self) -> Result<String> {
        let columns = self.panels.len().min(3);
        let rows = self.panels.len().div_ceil(columns);
        let width = PANEL.0 * columns.max(2) as u32;
        let mut svg = String::new();
        {
            let size = (width, PANEL.1 * rows as u32 + LEGEND_HEIGHT);
            let canvas = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            canvas.fill(&WHITE)?;
            let (top, rest) = canvas.split_vertically(LEGEND_HEIGHT);
            self.draw_legend(&top)?;
            for (panel, area) in self.panels.iter().zip(rest.split_evenly((rows, columns))) {
                panel.draw(&area, self.y_label)?;
            }
            canvas.present()?;
        }
        Ok(svg)
    }

    fn draw_legend(&self, area: &Area<'_>) -> Result<()> {
        for ((name, colour), x) in self.legend.iter().zip(COLOURS).zip((20..).step_by(180)) {
            area.draw(&PathElement::new([(x, 15), (x + 24, 15)], colour.stroke_width(3)))?;
            area.draw(&Text::new(name.as_str(), (x + 30, 10), FONT))?;
        }
        Ok(())
    }

    /// A heading, then a record for each point.
    pub(super) fn records(&self) -> Vec<[String; 6]> {
        let heading = ["panel", "data", "line", "x is", "x", self.y_label];
        let mut records = vec![heading.map(str::to_owned)];
        for Panel { title, origin, x_label, lines, .. } in &self.panels {
            for (name, line) in self.legend.iter().zip(lines) {
                records.extend(line.iter().map(|(x, y)| {
                    let (origin, x, y) = (origin.to_string(), x.to_string(), format!("{y:.5}"));
                    [title.clone(), origin, name.clone(), (*x_label).to_owned(), x, y]
                }));
            }
        }
        records
    }
}

impl Panel {
    fn draw(&self, area: &Area<'_>, y_label: &str) -> Result<()> {
        let place = |&(x, y): &(f64, f64)| (x, if self.is_logarithmic { y.log10() } else { y });
        let points = || self.lines.iter().flatten().map(place);
        let right = points().map(|(x, _)| x).fold(1.0, f64::max);
        let top = points().map(|(_, y)| y).fold(f64::MIN, f64::max);
        let heights = if self.is_logarithmic {
            points().map(|(_, y)| y).fold(top, f64::min).floor()..top.floor() + 1.0
        } else {
            0.0..top.max(f64::EPSILON) * 1.05
        };
        let y_ticks = if self.is_logarithmic { points_between(&heights) } else { 6 };
        let y_text = |&y: &f64| short(if self.is_logarithmic { 10_f64.powf(y) } else { y });

        let mut chart = ChartBuilder::on(area)
            .caption(format!("{} ({})", self.title, self.origin), (FONT.0, 17))
            .margin(10)
            .x_label_area_size(38)
            .y_label_area_size(54)
            .build_cartesian_2d(0.0..right * 1.04, heights)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style(FONT)
            .x_labels(6)
            .y_labels(y_ticks)
            .x_label_formatter(&|&x| short(x))
            .y_label_formatter(&y_text)
            .x_desc(self.x_label)
            .y_desc(y_label)
            .draw()?;
        for (line, colour) in self.lines.iter().zip(COLOURS) {
            let line = LineSeries::new(line.iter().map(place), colour.filled().stroke_width(2));
            chart.draw_series(line.point_size(2))?;
        }
        Ok(())
    }
}

/// How many whole numbers a range of whole numbers has, with both its ends.
fn points_between(range: &std::ops::Range<f64>) -> usize {
    (0_u8..20).take_while(|&step| range.start + f64::from(step) <= range.end).count()
}

/// A tick's text: `0.25`, `15k`.
fn short(number: f64) -> String {
    let (number, unit) = if number >= 999.5 { (number / 1e3, "k") } else { (number, "") };
    format!("{}{unit}", format!("{number:.4}").trim_end_matches('0').trim_end_matches('.'))
}
