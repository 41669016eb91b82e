//! KiCad and gerbv, as judges of a board. Each check gives the faults that it finds.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// Debian's own Python, which has KiCad's module.
const PYTHON: &str = "/usr/bin/python3";
const PIXELS_PER_INCH: usize = 254;

/// What KiCad has made of one board.
pub struct Verdict {
    folder: TempDir,
    listing: String,
    /// The board's far corner on the page.
    corner_mm: [f64; 2],
}

fn output_of(command: &mut Command) -> Vec<u8> {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

/// The numbers after `key` in a line of a KiCad file.
pub fn pair_after(line: &str, key: &str) -> [f64; 2] {
    let mut words = line
        .split_once(&format!("({key} "))
        .unwrap()
        .1
        .split([' ', ')']);
    [(); 2].map(|()| words.next().unwrap().parse().unwrap())
}

/// A pad's reference, number and net.
pub type Node = [String; 3];

/// Every pad that a netlist puts on a net.
pub fn nodes_of(netlist: &str) -> BTreeSet<Node> {
    let (mut nodes, mut net) = (BTreeSet::new(), "");
    for line in netlist.lines().map(str::trim) {
        let words = Vec::from_iter(line.split('"').skip(1).step_by(2));
        if line.starts_with("(net ") {
            net = words[1];
        } else if line.starts_with("(node ") {
            nodes.insert([words[0], words[1], net].map(str::to_owned));
        }
    }
    nodes
}

impl Verdict {
    pub fn of(board: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kicad.kicad_pcb");
        fs::write(&path, board).unwrap();
        let listing = output_of(
            Command::new(PYTHON)
                .args(["-c", include_str!("kicad.py")])
                .args([&path, folder.path()]),
        );
        let outline = board
            .lines()
            .find(|line| line.contains("gr_rect") && line.contains("Edge.Cuts"));
        Self {
            folder,
            listing: String::from_utf8(listing).unwrap(),
            corner_mm: pair_after(outline.unwrap(), "end"),
        }
    }

    fn listed(&self, kind: &str) -> impl Iterator<Item = Node> {
        let lines = self
            .listing
            .lines()
            .filter_map(move |line| line.strip_prefix(kind)?.strip_prefix('\t'));
        lines.map(|line| {
            Vec::from_iter(line.split('\t').map(str::to_owned))
                .try_into()
                .unwrap()
        })
    }

    /// Every error, warning and open net, with the plane as written and as KiCad pours it.
    pub fn rule_faults(&self) -> Vec<String> {
        let reports = ["as-written.txt", "refilled.txt"]
            .map(|name| fs::read_to_string(self.folder.path().join(name)).unwrap());
        assert!(
            reports
                .iter()
                .all(|report| report.contains("unconnected pads"))
        );
        reports
            .iter()
            .flat_map(|report| report.split("\n[").skip(1))
            .map(str::to_owned)
            .collect()
    }

    /// The pads whose net is not the netlist's. With no rule fault, the copper joins exactly the pads of each net.
    pub fn netlist_faults(&self, netlist: &str) -> Vec<Node> {
        let own = BTreeSet::from_iter(self.listed("pad").filter(|[.., net]| !net.is_empty()));
        assert!(!own.is_empty());
        own.symmetric_difference(&nodes_of(netlist))
            .cloned()
            .collect()
    }

    /// The parts whose holes or pin numbers differ from KiCad's library.
    pub fn footprint_faults(&self) -> Vec<String> {
        assert_ne!(self.listed("holes").count(), 0);
        self.listed("holes")
            .filter(|[_, own, original]| own != original)
            .map(|[reference, ..]| reference)
            .collect()
    }

    /// Unpacks the archive, and gives the path of each of its files by its name after `carrier-`.
    pub fn unpack(&self, gerbers: &Path) -> impl Fn(&str) -> PathBuf + use<'_> {
        zip::ZipArchive::new(File::open(gerbers).unwrap())
            .unwrap()
            .extract(self.folder.path())
            .unwrap();
        |name| self.folder.path().join(format!("carrier-{name}"))
    }

    /// The files in the archive that gerbv does not draw as it draws KiCad's plots.
    pub fn gerber_faults(&self, gerbers: &Path) -> Vec<&'static str> {
        let own = self.unpack(gerbers);
        let files = [
            "F_Cu.gtl",
            "B_Cu.gbl",
            "F_Mask.gts",
            "B_Mask.gbs",
            "F_Silkscreen.gto",
            "Edge_Cuts.gm1",
            "PTH.drl",
            "NPTH.drl",
        ];
        files
            .into_iter()
            .filter(|name| self.differs(name, &own(name)))
            .collect()
    }

    /// Whether `file` differs from KiCad's plot of the layer `name`: by a spot of 0.2 mm anywhere, or by 3% in
    /// inked area.
    pub fn differs(&self, name: &str, file: &Path) -> bool {
        let plot = match name.split_once('.').unwrap() {
            (_, "drl") => name.to_owned(),
            (layer, _) => format!("{}.gbr", layer.replace("Silkscreen", "SilkS")),
        };
        let [(width, own), (_, plotted)] =
            [file, &self.folder.path().join(format!("kicad-{plot}"))].map(|file| self.drawn(file));
        assert!(plotted.contains(&true), "{plot} is empty");
        let spot = [0, width].map(|row| row..row + 2);
        // A stroke is narrower than that spot, so a missing stroke shows only in the inked area.
        let ink = |image: &[bool]| image.iter().filter(|&&is_ink| is_ink).count() as f64;
        (ink(&own) / ink(&plotted) - 1.0).abs() > 0.03
            // The silkscreen is exempt from the spot check, since a few letters are wider in KiCad 6's edition
            // of the font than in ours.
|| !name.contains("Silk") && (0..own.len() - 2 * width).any(|at| {
                own[at] != plotted[at]
                    && spot
                        .clone()
                        .into_iter()
                        .flatten()
                        .all(|next| own[at + next] != plotted[at + next])
            })
    }

    /// The fraction of the back layer's pixels that change when KiCad pours the plane again.
    pub fn change_on_refilling(&self) -> f64 {
        let [(_, own), (_, refilled)] = ["kicad-B_Cu.gbr", "kicad-B_Cu-refilled.gbr"]
            .map(|name| self.drawn(&self.folder.path().join(name)));
        own.iter()
            .zip(&refilled)
            .filter(|(own, refilled)| own != refilled)
            .count() as f64
            / own.len() as f64
    }

    /// A file as gerbv draws it: the picture's width, and whether each pixel is inked.
    fn drawn(&self, file: &Path) -> (usize, Vec<bool>) {
        let picture = self.folder.path().join("drawn.png");
        let [right, bottom] = self.corner_mm.map(|mm| mm / 25.4 + 0.1);
        let gerbv = Command::new("gerbv")
            .args([
                "--export=png",
                "--border=0",
                "--foreground=#FFFFFFFF",
                &format!("--dpi={PIXELS_PER_INCH}"),
            ])
            .args([
                format!("--origin=0.9x{:.2}", -bottom),
                format!("--window_inch={:.2}x{:.2}", right - 0.9, bottom - 0.9),
            ])
            .arg("--output")
            .args([&picture, file])
            .output()
            .unwrap();
        assert!(
            gerbv.status.success() && gerbv.stderr.is_empty(),
            "{}: {gerbv:?}",
            file.display()
        );
        let width = u32::from_be_bytes(fs::read(&picture).unwrap()[16..20].try_into().unwrap());
        let grey = output_of(
            Command::new("ffmpeg")
                .args(["-v", "error", "-i"])
                .arg(&picture)
                .args(["-f", "rawvideo", "-pix_fmt", "gray", "-"]),
        );
        (
            width as usize,
            grey.into_iter().map(|level| level > 127).collect(),
        )
    }
}
