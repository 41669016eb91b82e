//! Success curves, side by side.

use std::path::Path;

use anyhow::{Result, anyhow};
use plotters::element::DashedPathElement;
use plotters::prelude::*;

const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 90, 170),
    RGBColor(90, 180, 235),
    RGBColor(200, 110, 170),
    RGBColor(0, 150, 110),
    RGBColor(120, 120, 120),
    RGBColor(210, 90, 0),
];
const FONT: (&str, u32) = ("sans-serif", 15);
const WIDTH: u32 = 1000;
const DASH: u32 = 6;
const GAP: u32 = 4;

pub struct Curve {
    pub name: String,
    /// Its index in `COLOURS`.
    pub colour: usize,
    pub dashed: bool,
    pub points: Vec<(f64, f64)>,
}

pub struct Panel {
    pub title: String,
    pub curves: Vec<Curve>,
    /// The SNR at which an ideal receiver reads 99% of calls.
    pub limit: Option<f64>,
}

pub fn draw(path: &Path, axis: &str, panels: &[Panel]) -> Result<()> {
    // Text is measured in this font, even for an SVG file.
    plotters::style::register_font(FONT.0, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| anyhow!("the font is broken"))?;
    let canvas = SVGBackend::new(path, (WIDTH, 424)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let (top, legend) = canvas.split_vertically(370);
    for (area, panel) in top.split_evenly((1, panels.len())).iter().zip(panels) {
        let places = || {
            panel
                .curves
                .iter()
                .flat_map(|curve| &curve.points)
                .map(|point| point.0)
        };
        let from = places()
            .chain(panel.limit.map(|limit| limit - 1.0))
            .fold(f64::MAX, f64::min);
        let mut chart = (ChartBuilder::on(area)
            .caption(&panel.title, FONT)
            .margin(12))
        .x_label_area_size(42)
        .y_label_area_size(52)
        .build_cartesian_2d(from..places().fold(f64::MIN, f64::max), 0.0..101.0)?;
        let whole = |value: &f64| format!("{value}");
        (chart.configure_mesh().max_light_lines(0).label_style(FONT))
            .x_label_formatter(&whole)
            .y_label_formatter(&whole)
            .x_desc(axis)
            .y_desc("calls read, %")
            .draw()?;
        let limit = panel
            .limit
            .map(|limit| PathElement::new([(limit, 0.0), (limit, 101.0)], BLACK.stroke_width(2)));
        chart.draw_series(limit)?;
        for curve in &panel.curves {
            let (points, style) = (curve.points.clone(), COLOURS[curve.colour].stroke_width(2));
            if curve.dashed {
                chart.draw_series([DashedPathElement::new(points, DASH, GAP, style)])?;
            } else {
                chart.draw_series([PathElement::new(points, style)])?;
            }
        }
    }
    let keys = (panels[0].curves.iter())
        .map(|curve| (curve.name.as_str(), COLOURS[curve.colour], curve.dashed))
        .chain(panels[0].limit.map(|_| ("limit for 99%", BLACK, false)));
    let (mut x, mut y) = (40, 12);
    for (name, colour, dashed) in keys {
        let width = 60 + 7 * name.len() as i32;
        if x + width > WIDTH as i32 {
            (x, y) = (40, y + 24);
        }
        let (ends, style) = ([(x, y), (x + 26, y)], colour.stroke_width(3));
        if dashed {
            legend.draw(&DashedPathElement::new(ends, DASH, GAP, style))?;
        } else {
            legend.draw(&PathElement::new(ends, style))?;
        }
        legend.draw_text(name, &FONT.into_font().into(), (x + 32, y - 6))?;
        x += width;
    }
    Ok(canvas.present()?)
}
