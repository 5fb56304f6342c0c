//! The rates of several tools on several inputs, as bars in SVG.

use anyhow::Result;
use plotters::prelude::*;

use crate::plot::{COLOURS, FONT};

const WIDTH: i32 = 760;
/// The room for the names of the inputs, for the longest bar, and for the legend.
const LEFT: i32 = 150;
const LONGEST: f64 = 550.0;
const TOP: i32 = 64;
const BAR: i32 = 14;

/// A rate in MB/s, or that the tool gave none.
pub(super) fn label(rate: Option<f64>) -> String {
    rate.map_or("fails".into(), |rate| format!("{rate:.0}"))
}

pub(super) fn svg<const N: usize>(
    tools: [&str; N],
    inputs: &[(&str, [Option<f64>; N])],
) -> Result<String> {
    let pitch = BAR * (i32::try_from(N)? + 1);
    let size = (WIDTH.try_into()?, (TOP + pitch * i32::try_from(inputs.len())?).try_into()?);
    let most = inputs.iter().flat_map(|(_, rates)| rates).flatten().fold(1.0, |a, &b| b.max(a));
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        canvas.fill(&WHITE)?;
        canvas.draw(&Text::new("Inference on two threads, in MB/s", (LEFT, 10), (FONT.0, 19)))?;
        for ((tool, colour), x) in tools.into_iter().zip(COLOURS).zip((LEFT..).step_by(120)) {
            canvas.draw(&Rectangle::new([(x, 38), (x + 12, 50)], colour.filled()))?;
            canvas.draw(&Text::new(tool, (x + 18, 39), FONT))?;
        }
        for (index, (name, rates)) in (0..).zip(inputs) {
            let top = TOP + pitch * index;
            canvas.draw(&Text::new(*name, (10, top + 1), FONT))?;
            for ((row, &rate), colour) in (0..).zip(rates).zip(COLOURS) {
                let (x, y) =
                    (LEFT + (rate.unwrap_or(0.0) / most * LONGEST) as i32, top + BAR * row);
                canvas.draw(&Rectangle::new([(LEFT, y), (x, y + BAR - 2)], colour.filled()))?;
                canvas.draw(&Text::new(label(rate), (x + 5, y + 1), FONT))?;
            }
        }
        canvas.present()?;
    }
    Ok(svg)
}
