//! Drawings as SVG.

use crate::base::error::{Error, Result};
use crate::nature::picture::PAPER;
use crate::recipe::Artifact;

const SIDE: i32 = 1000;

pub fn write(artifact: &Artifact) -> Result<String> {
    let Artifact::Drawing(drawing) = artifact else { return Err(Error::input("`svg` is for drawings")) };
    let (size, place, scale) = drawing.sheet(SIDE);
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" height=\"{1}\" stroke-linecap=\"round\">\n",
        size.x, size.y
    );
    text.push_str(&format!("<rect width=\"100%\" height=\"100%\" fill=\"{PAPER}\"/>\n"));
    for alike in drawing
        .segments
        .chunk_by(|a, b| (a.width, a.colour) == (b.width, b.colour))
        .flat_map(|run| run.chunks(1000))
    {
        let lines = alike
            .iter()
            .map(|it| (place(it.from), place(it.to)))
            .map(|(from, to)| format!("M{:.2} {:.2}L{:.2} {:.2}", from.x, from.y, to.x, to.y));
        let width = (f64::from(alike[0].width) * scale).max(1.0);
        text.push_str(&format!(
            "<path stroke=\"{}\" stroke-width=\"{width:.2}\" d=\"{}\"/>\n",
            alike[0].colour,
            lines.collect::<String>()
        ));
    }
    for ornament in &drawing.ornaments {
        let (at, radius) = (place(ornament.at), drawing.leaf_radius(SIDE));
        text.push_str(&format!(
            "<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"{radius:.2}\" fill=\"{}\"/>\n",
            at.x,
            at.y,
            ornament.colour()
        ));
    }
    Ok(text + "</svg>\n")
}
