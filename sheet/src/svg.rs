//! Black lines and text on white, as SVG.

/// A place on the paper, to the right and down.
pub(crate) type Spot = (f64, f64);

#[derive(Clone, Copy)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub size: f64,
    pub is_bold: bool,
}

impl Font {
    pub const TITLE: Self = Self {
        size: 24.0,
        is_bold: true,
    };
    pub const HEADING: Self = Self {
        size: 15.0,
        is_bold: true,
    };
    pub const STRONG: Self = Self {
        size: 13.0,
        is_bold: true,
    };
    pub const BODY: Self = Self {
        size: 13.0,
        is_bold: false,
    };
    pub const LABEL: Self = Self {
        size: 11.5,
        is_bold: false,
    };
    pub const SMALL: Self = Self {
        size: 9.5,
        is_bold: false,
    };

    /// From one line to the next.
    pub fn leading(self) -> f64 {
        1.3 * self.size
    }

    /// `text` in lines that are no wider than `width` in a wide sans-serif face.
    pub fn wrapped(self, text: &str, width: f64) -> Vec<String> {
        let most = (width / (self.size * if self.is_bold { 0.66 } else { 0.56 })) as usize;
        textwrap::wrap(text, most)
            .into_iter()
            .map(String::from)
            .collect()
    }
}

#[derive(Default)]
pub(crate) struct Svg(String);

impl Svg {
    pub fn line(&mut self, corners: &[Spot]) {
        self.0 += &format!("<polyline points=\"{}\"/>\n", points(corners));
    }

    /// A closed shape, which hides what is under it.
    pub fn shape(&mut self, corners: &[Spot], is_black: bool) {
        let fill = if is_black { "black" } else { "white" };
        self.0 += &format!(
            "<polygon points=\"{}\" fill=\"{fill}\"/>\n",
            points(corners)
        );
    }

    pub fn frame(&mut self, (left, top): Spot, (right, bottom): Spot) {
        self.shape(
            &[(left, top), (right, top), (right, bottom), (left, bottom)],
            false,
        );
    }

    pub fn circle(&mut self, (x, y): Spot, radius: f64, is_black: bool) {
        let fill = if is_black { "black" } else { "white" };
        self.0 +=
            &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{fill}\"/>\n");
    }

    /// One line of text, whose middle is at the height of `(x, y)`.
    pub fn text(&mut self, (x, y): Spot, font: Font, align: Align, text: &str) {
        let anchor = match align {
            Align::Start => "",
            Align::Middle => " text-anchor=\"middle\"",
            Align::End => " text-anchor=\"end\"",
        };
        let weight = if font.is_bold {
            " font-weight=\"bold\""
        } else {
            ""
        };
        let is_not_xml = |mark: char| mark.is_control() || ['\u{fffe}', '\u{ffff}'].contains(&mark);
        let text = (text.replace(is_not_xml, " ").replace('&', "&amp;"))
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"{}\"{anchor}{weight}>{text}</text>\n",
            y + 0.35 * font.size,
            font.size
        );
    }

    /// Lines of text from `(x, y)` down. Gives where the next would be.
    pub fn lines(&mut self, (x, mut y): Spot, font: Font, align: Align, lines: &[String]) -> f64 {
        for line in lines {
            self.text((x, y), font, align, line);
            y += font.leading();
        }
        y
    }

    /// The file, for paper that is `width_mm` wide.
    pub fn finish(self, (width, height): Spot, width_mm: f64) -> String {
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width_mm}mm\" height=\"{:.0}mm\" viewBox=\"0 0 {width} {height:.0}\" \
             font-family=\"DejaVu Sans, Helvetica, Arial, sans-serif\">\n\
             <style>polyline{{fill:none}}polyline,polygon,circle{{stroke:black;stroke-width:1.3;stroke-linejoin:round}}</style>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
            width_mm * height / width,
            self.0
        )
    }
}

fn points(corners: &[Spot]) -> String {
    Vec::from_iter(corners.iter().map(|(x, y)| format!("{x:.1},{y:.1}"))).join(" ")
}
