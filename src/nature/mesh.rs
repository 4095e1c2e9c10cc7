//! Surfaces of triangles, and their shading.

use glam::DVec3;

use super::picture::{Camera, cell, fit};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<DVec3>,
    /// Anticlockwise as seen from outside.
    pub triangles: Vec<[usize; 3]>,
}

impl Mesh {
    pub fn extent(&self) -> DVec3 {
        let (low, high) = self
            .vertices
            .iter()
            .fold((DVec3::MAX, DVec3::MIN), |(low, high), &vertex| (low.min(vertex), high.max(vertex)));
        high - low
    }

    /// The brightness of the nearest triangle in each cell, lit from the upper left.
    pub fn shaded(&self, camera: Camera, size: Pos, tall: f64) -> Grid<Option<f64>> {
        // Fitted to a box that does not change as it turns about.
        let reach = self.vertices.iter().map(|vertex| vertex.length()).fold(0.0, f64::max);
        let (place, _) =
            fit(Camera::default(), [DVec3::splat(reach), DVec3::splat(-reach)].into_iter(), size, tall);
        let (view, light) = (camera.view(), DVec3::new(-0.5, 0.7, 0.6).normalize());
        let mut cells = Grid::filled(size.x, size.y, None::<(f64, f64)>);
        for triangle in &self.triangles {
            let turned = triangle.map(|vertex| view(self.vertices[vertex]) * DVec3::new(1.0, -1.0, 1.0));
            let brightness = 0.08
                + 0.9
                    * (turned[1] - turned[0])
                        .cross(turned[2] - turned[0])
                        .normalize_or_zero()
                        .dot(light)
                        .max(0.0);
            let [a, b, c] = turned.map(place);
            let area = |a: DVec3, b: DVec3, c: DVec3| (b - a).truncate().perp_dot((c - a).truncate());
            for at in Rect::bounding([a, b, c].map(cell))
                .into_iter()
                .flat_map(|bounds| bounds.intersection(Rect::new(Pos::default(), size.x, size.y)).tiles())
            {
                let point = DVec3::new(at.x.into(), at.y.into(), 0.0);
                let shares =
                    DVec3::new(area(point, b, c), area(a, point, c), area(a, b, point)) / area(a, b, c);
                let depth = shares.dot(DVec3::new(a.z, b.z, c.z));
                if shares.cmpge(DVec3::splat(-1e-9)).all()
                    && cells[at].is_none_or(|(nearest, _)| depth > nearest)
                {
                    cells[at] = Some((depth, brightness));
                }
            }
        }
        cells.map(|cell| cell.map(|(_, brightness)| brightness))
    }
}
