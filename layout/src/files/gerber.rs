//! Gerber and Excellon files in a ZIP archive, under the names that board houses recognise.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use anyhow::{Result, ensure};
use gerber_types::*;
use kurbo::Point;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{PAGE_OFFSET, rounded};
use crate::board::{Board, Layer};
use crate::geometry::{Rounded, closed, corners};
use crate::rules::*;

/// The first aperture number, since Gerber reserves the D-codes below 10.
const FIRST_APERTURE: i32 = 10;

impl Board {
    /// The files to order the board with. A board with open nets has none.
    pub fn gerbers(&self) -> Result<Vec<u8>> {
        ensure!(self.open.is_empty(), "the board has open nets");
        let mut edge = Plot::default();
        edge.stroke(&closed(&corners(self.size.to_rect())), 0.1)?;
        let mut silk = Plot::default();
        self.strokes()
            .try_for_each(|stroke| silk.stroke(&stroke, INK_MM))?;
        let copper = |layer: i32, pos: ExtendedPosition| FileFunction::Copper {
            layer,
            pos,
            copper_type: None,
        };
        let mask = |pos: Position| {
            self.mask()?
                .file(FileFunction::SolderMask { pos, index: None })
        };
        let files = [
            (
                "F_Cu.gtl",
                self.copper(Layer::Front)?
                    .file(copper(1, ExtendedPosition::Top))?,
            ),
            (
                "B_Cu.gbl",
                self.copper(Layer::Back)?
                    .file(copper(2, ExtendedPosition::Bottom))?,
            ),
            ("F_Mask.gts", mask(Position::Top)?),
            ("B_Mask.gbs", mask(Position::Bottom)?),
            (
                "F_Silkscreen.gto",
                silk.file(FileFunction::Legend {
                    pos: Position::Top,
                    index: None,
                })?,
            ),
            (
                "Edge_Cuts.gm1",
                edge.file(FileFunction::Profile(Some(Profile::NonPlated)))?,
            ),
            ("PTH.drl", self.drill_file(true).into_bytes()),
            ("NPTH.drl", self.drill_file(false).into_bytes()),
        ];
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::DEFAULT);
        for (name, bytes) in files {
            archive.start_file(format!("carrier-{name}"), options)?;
            archive.write_all(&bytes)?;
        }
        Ok(archive.finish()?.into_inner())
    }

    fn copper(&self, layer: Layer) -> Result<Plot> {
        let mut plot = Plot::default();
        self.planes[layer as usize]
            .iter()
            .try_for_each(|piece| plot.region(piece))?;
        for track in self.tracks.iter().filter(|track| track.layer == layer) {
            plot.stroke(&[track.line.p0, track.line.p1], track.width_mm)?;
        }
        let pads = self
            .pads()
            .filter(|(pad, _)| pad.is_plated())
            .map(|(pad, _)| pad.copper);
        let vias = self.vias.iter().map(|via| Rounded::circle(via.at, VIA_MM));
        pads.chain(vias)
            .try_for_each(|shape| plot.flash(shape, 0.0))?;
        Ok(plot)
    }

    /// The openings in the solder mask. The vias stay covered.
    fn mask(&self) -> Result<Plot> {
        let mut plot = Plot::default();
        self.pads()
            .try_for_each(|(pad, _)| plot.flash(pad.copper, MASK_MARGIN_MM))?;
        Ok(plot)
    }

    fn drill_file(&self, is_plated: bool) -> String {
        let pads = self
            .pads()
            .filter(|(pad, _)| pad.is_plated() == is_plated)
            .map(|(pad, _)| pad.hole);
        let vias = self
            .vias
            .iter()
            .filter(|_| is_plated)
            .map(|via| Rounded::circle(via.at, VIA_DRILL_MM));
        let mut by_diameter_um = BTreeMap::<u32, String>::new();
        for hole in pads.chain(vias) {
            let [from, _, to, _] = corners(hole.core)
                .map(upright)
                .map(|(x, y)| format!("X{x:.3}Y{y:.3}"));
            let line = if hole.is_circle() {
                format!("{from}\n")
            } else {
                format!("{from}G85{to}\n")
            };
            *by_diameter_um
                .entry((2000.0 * hole.radius).round() as u32)
                .or_default() += &line;
        }
        let (mut tools, mut holes) = (String::new(), String::new());
        for (tool, (diameter_um, lines)) in (1_u32..).zip(by_diameter_um) {
            tools += &format!("T{tool}C{:.3}\n", f64::from(diameter_um) / 1000.0);
            holes += &format!("T{tool}\n{lines}");
        }
        let function = if is_plated {
            "Plated,1,2,PTH"
        } else {
            "NonPlated,1,2,NPTH"
        };
        format!(
            "M48\n; #@! TF.FileFunction,{function}\nFMAT,2\nMETRIC\n{tools}%\nG90\nG05\n{holes}T0\nM30\n"
        )
    }
}

/// A point in Gerber and Excellon coordinates, whose y axis points up.
fn upright(point: Point) -> (f64, f64) {
    let Point { x, y } = point + PAGE_OFFSET;
    (rounded(x, 4), rounded(-y, 4))
}

fn format() -> CoordinateFormat {
    CoordinateFormat::new(ZeroOmission::Leading, CoordinateMode::Absolute, 4, 6)
}

/// One layer, as it is drawn.
#[derive(Default)]
struct Plot {
    apertures: Vec<Aperture>,
    selected: Option<usize>,
    commands: Vec<Command>,
}

impl Plot {
    fn select(&mut self, aperture: Aperture) {
        let index = self
            .apertures
            .iter()
            .position(|known| *known == aperture)
            .unwrap_or_else(|| {
                self.apertures.push(aperture);
                self.apertures.len() - 1
            });
        if self.selected.replace(index) != Some(index) {
            self.commands.push(
                FunctionCode::DCode(DCode::SelectAperture(FIRST_APERTURE + index as i32)).into(),
            );
        }
    }

    fn operate(
        &mut self,
        point: Point,
        operation: impl Fn(Option<Coordinates>) -> Operation,
    ) -> Result<()> {
        let (x, y) = upright(point);
        let at = Coordinates::new(
            CoordinateNumber::try_from(x)?,
            CoordinateNumber::try_from(y)?,
            format(),
        );
        self.commands
            .push(FunctionCode::DCode(DCode::Operation(operation(Some(at)))).into());
        Ok(())
    }

    fn trace(&mut self, points: &[Point]) -> Result<()> {
        self.operate(points[0], Operation::Move)?;
        (points[1..].iter())
            .try_for_each(|&point| self.operate(point, |at| Operation::Interpolate(at, None)))
    }

    fn stroke(&mut self, points: &[Point], width_mm: f64) -> Result<()> {
        self.select(Aperture::Circle(Circle::new(width_mm)));
        self.trace(points)
    }

    fn region(&mut self, outline: &[Point]) -> Result<()> {
        self.commands
            .push(FunctionCode::GCode(GCode::RegionMode(true)).into());
        self.trace(&closed(outline))?;
        self.commands
            .push(FunctionCode::GCode(GCode::RegionMode(false)).into());
        Ok(())
    }

    fn flash(&mut self, shape: Rounded, margin_mm: f64) -> Result<()> {
        let size = shape.grown(margin_mm).bounds().size();
        let size = Rectangular::new(rounded(size.width, 4), rounded(size.height, 4));
        self.select(match shape {
            _ if shape.is_circle() => Aperture::Circle(Circle::new(size.x)),
            _ if shape.radius == 0.0 => Aperture::Rectangle(size),
            _ => Aperture::Obround(size),
        });
        self.operate(shape.centre(), Operation::Flash)
    }

    fn file(self, function: FileFunction) -> Result<Vec<u8>> {
        let polarity = match function {
            FileFunction::SolderMask { .. } => FilePolarity::Negative,
            _ => FilePolarity::Positive,
        };
        // The attributes are written as comments, so that older Gerber readers still accept the file.
        let attributes = [
            FileAttribute::FileFunction(function),
            FileAttribute::FilePolarity(polarity),
        ];
        let comment = |attribute: FileAttribute| {
            FunctionCode::GCode(GCode::Comment(CommentContent::Standard(
                StandardComment::FileAttribute(attribute),
            )))
        };
        let mut commands = Vec::from_iter(attributes.map(comment).map(Command::from));
        let head = [
            ExtendedCode::CoordinateFormat(format()),
            ExtendedCode::Unit(Unit::Millimeters),
            ExtendedCode::LoadPolarity(Polarity::Dark),
        ];
        let apertures = (FIRST_APERTURE..).zip(self.apertures);
        let apertures = apertures.map(|(code, aperture)| {
            ExtendedCode::ApertureDefinition(ApertureDefinition { code, aperture })
        });
        commands.extend(head.into_iter().chain(apertures).map(Command::from));
        commands
            .push(FunctionCode::GCode(GCode::InterpolationMode(InterpolationMode::Linear)).into());
        commands.extend(self.commands);
        commands.push(FunctionCode::MCode(MCode::EndOfFile).into());
        let mut bytes = Vec::new();
        commands.serialize(&mut bytes)?;
        Ok(bytes)
    }
}
