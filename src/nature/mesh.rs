//! Surfaces of triangles, and their shading.

use glam::DVec3;

use super::picture::{Camera, bounding_box, cell_centre, fit, nearest_cell};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

/// Toward the light: to the left, above and in front.
const LIGHT_DIRECTION: DVec3 = DVec3::new(-0.5, 0.7, 0.6);
/// A face in shadow still shows, and a lit one stays just short of full brightness.
const AMBIENT_LIGHT: f64 = 0.08;
const DIRECT_LIGHT: f64 = 0.9;
/// A cell this close outside a triangle is inside, so that rounding leaves no cracks.
const EDGE_TOLERANCE: f64 = 1e-9;
const FLIP_Y: DVec3 = DVec3::new(1.0, -1.0, 1.0);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<DVec3>,
    /// Anticlockwise as seen from outside.
    pub triangles: Vec<[usize; 3]>,
}

/// What one triangle shows in one cell.
#[derive(Clone, Copy)]
struct SurfacePoint {
    nearness: f64,
    brightness: f64,
}

impl Mesh {
    /// The size of its bounding box.
    pub fn extent(&self) -> DVec3 {
        let (low, high) = bounding_box(self.vertices.iter().copied());
        high - low
    }

    /// The brightness of the nearest triangle in each cell. Cells are `aspect` times as tall as wide.
    pub fn shaded(&self, camera: Camera, size: Pos, aspect: f64) -> Grid<Option<f64>> {
        // It is fitted by its radius, so that its scale does not change as it turns.
        let radius = self.vertices.iter().map(|vertex| vertex.length()).fold(0.0, f64::max);
        let bounds = [DVec3::splat(radius), DVec3::splat(-radius)];
        let (project, _) = fit(Camera::default(), bounds.into_iter(), size, aspect);
        let view = camera.view();
        let mut nearest = Grid::filled(size.x, size.y, None);
        for triangle in &self.triangles {
            // A view has y down, but the light and `project` take it up.
            let corners = triangle.map(|vertex| view(self.vertices[vertex]) * FLIP_Y);
            fill_triangle(&mut nearest, corners.map(project), brightness(corners));
        }
        nearest.map(|cell| cell.map(|point| point.brightness))
    }
}

fn brightness([a, b, c]: [DVec3; 3]) -> f64 {
    let normal = (b - a).cross(c - a).normalize_or_zero();
    AMBIENT_LIGHT + DIRECT_LIGHT * normal.dot(LIGHT_DIRECTION.normalize()).max(0.0)
}

/// Paints the cells in which the triangle is nearer than all before it.
fn fill_triangle(nearest: &mut Grid<Option<SurfacePoint>>, corners: [DVec3; 3], brightness: f64) {
    let Some(bounds) = Rect::bounding(corners.map(nearest_cell)) else { return };
    let corner_nearness = DVec3::from_array(corners.map(|corner| corner.z));
    for at in bounds.intersection(nearest.bounds()).tiles() {
        let weights = barycentric_weights(cell_centre(at), corners);
        let is_inside = weights.cmpge(DVec3::splat(-EDGE_TOLERANCE)).all();
        let nearness = weights.dot(corner_nearness);
        if is_inside && nearest[at].is_none_or(|known| nearness > known.nearness) {
            nearest[at] = Some(SurfacePoint { nearness, brightness });
        }
    }
}

/// How much of each corner makes up `point`, as seen from the front. One is negative if it is outside.
fn barycentric_weights(point: DVec3, [a, b, c]: [DVec3; 3]) -> DVec3 {
    let area = |a: DVec3, b: DVec3, c: DVec3| (b - a).truncate().perp_dot((c - a).truncate());
    DVec3::new(area(point, b, c), area(a, point, c), area(a, b, point)) / area(a, b, c)
}
