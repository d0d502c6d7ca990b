//! Panels of coloured cells that show their values.

use itertools::Itertools;

use super::Figure;
use super::canvas::{Canvas, Frame};

/// Five stops of viridis, which grows steadily lighter.
const RAMP: [[f64; 3]; 5] =
    [[68.0, 1.0, 84.0], [59.0, 82.0, 139.0], [33.0, 145.0, 140.0], [94.0, 201.0, 98.0], [253.0, 231.0, 37.0]];
const CELL: (f64, f64) = (44.0, 32.0);

pub struct Map {
    pub title: String,
    /// x, y and the value.
    pub cells: Vec<(f64, f64, f64)>,
}

fn colour(share: f64) -> String {
    let (stop, position) = (((4.0 * share) as usize).min(3), 4.0 * share);
    let channels = RAMP[stop]
        .iter()
        .zip(RAMP[stop + 1])
        .map(|(low, high)| (low + (position - stop as f64) * (high - low)) as u8);
    format!("#{:02x}", channels.format(""))
}

pub fn heat_maps(name: &str, caption: &[String], labels: (&str, &str), maps: &[Map]) -> Figure {
    let distinct = |pick: fn(&(f64, f64, f64)) -> f64| {
        maps.iter().flat_map(|map| &map.cells).map(pick).sorted_by(f64::total_cmp).dedup().collect_vec()
    };
    let (across, up) = (distinct(|cell| cell.0), distinct(|cell| cell.1));
    let share = |values: &[f64], value: f64, offset: f64| {
        (values.partition_point(|&other| other < value) as f64 + offset) / values.len() as f64
    };
    let ticks = |values: &[f64]| values.iter().map(|&value| (share(values, value, 0.5), value)).collect_vec();
    let (size, columns) = (
        ((CELL.0 * across.len() as f64).max(260.0), (CELL.1 * up.len() as f64).max(120.0)),
        maps.len().min(3),
    );
    let mut canvas = Canvas::default();
    for (index, map) in maps.iter().enumerate() {
        let frame = Frame::in_grid(index, columns, size);
        let (low, high) = map.cells.iter().map(|cell| cell.2).minmax().into_option().unwrap_or_default();
        for &(x, y, value) in &map.cells {
            let lightness = if high > low { (value - low) / (high - low) } else { 0.5 };
            let within = |(right, above)| frame.at(share(&across, x, right), share(&up, y, above));
            canvas.area(
                [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(within),
                &colour(lightness),
                1.0,
            );
            canvas.styled_text(
                within((0.5, 0.5)),
                &format!("{value:.1}"),
                11.0,
                "middle",
                if lightness > 0.5 { "black" } else { "white" },
                0,
            );
        }
        frame.decorate(&mut canvas, &map.title, labels, &ticks(&across), &ticks(&up));
    }
    canvas.finish(name, Frame::grid_size(maps.len(), columns, size), caption)
}
