//! Success curves, side by side.

use std::path::Path;

use anyhow::{Result, anyhow};
use plotters::prelude::*;

const COLOURS: [RGBColor; 4] = [
    RGBColor(0, 90, 170),
    RGBColor(0, 150, 110),
    RGBColor(120, 120, 120),
    RGBColor(210, 90, 0),
];
const FONT: (&str, u32) = ("sans-serif", 15);

pub struct Curve {
    pub name: &'static str,
    pub points: Vec<(f64, f64)>,
}

pub struct Panel {
    pub title: &'static str,
    pub curves: Vec<Curve>,
    /// Where an ideal receiver reaches 99%.
    pub limit: Option<f64>,
}

pub fn draw(path: &Path, axis: &str, panels: &[Panel]) -> Result<()> {
    // Text is measured in this font, even for an SVG file.
    plotters::style::register_font(FONT.0, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| anyhow!("the font is broken"))?;
    let canvas = SVGBackend::new(path, (1000, 400)).into_drawing_area();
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
        let mut chart = (ChartBuilder::on(area).caption(panel.title, FONT).margin(12))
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
        let curves = (panel.curves.iter().zip(COLOURS))
            .map(|(curve, colour)| PathElement::new(curve.points.clone(), colour.stroke_width(2)));
        chart.draw_series(curves.chain(limit))?;
    }
    let names = panels[0].curves.iter().map(|curve| curve.name).zip(COLOURS);
    let mut x = 40;
    for (name, colour) in names.chain(panels[0].limit.map(|_| ("limit for 99%", BLACK))) {
        legend.draw(&PathElement::new(
            [(x, 12), (x + 24, 12)],
            colour.stroke_width(3),
        ))?;
        legend.draw_text(name, &FONT.into_font().into(), (x + 30, 6))?;
        x += 60 + 7 * name.len() as i32;
    }
    Ok(canvas.present()?)
}
