//! Where the electrodes of the 10-20 and 10-10 systems are.

/// From the nose to the inion, a tenth of the way apart.
const ROWS: [&[&str]; 10] = [
    &["FP"],
    &["AF"],
    &["F"],
    &["FC", "FT"],
    &["C", "T"],
    &["CP", "TP"],
    &["P"],
    &["PO"],
    &["O"],
    &["I"],
];

/// The place of an electrode such as `PO7` on a head seen from above, in whole hundredths: x to the
/// right, y to the nose, and T8 at (1, 0). `None` for a name that is not in the 10-10 system.
pub fn electrode_place(name: &str) -> Option<(f64, f64)> {
    let name = name.to_ascii_uppercase();
    let (row, column) = name.split_at(name.find(|l: char| l == 'Z' || l.is_ascii_digit())?);
    let forward = 4.0 - ROWS.iter().position(|names| names.contains(&row))? as f64;
    let number: u8 =
        if column == "Z" { 0 } else { column.parse().ok().filter(|n| (1..=10).contains(n))? };
    // The outermost rows lie on their ring, where the first place is already the last.
    let across = f64::from(number.div_ceil(2)) / if forward.abs() >= 4.0 { 1.0 } else { 4.0 };
    let side = if number % 2 == 1 { -1.0 } else { 1.0 };

    // A row is a parabola from the midline to the ring through Fpz, T7 and Oz.
    let (sine, cosine) = (18.0 * forward.max(-4.0)).to_radians().sin_cos();
    let (end_x, end_y) = (whole(100.0 * cosine), whole(25.0 * sine * forward.abs().max(4.0)));
    let middle = 25.0 * forward;
    let (x, y) = (side * across * end_x, middle + across * across * (end_y - middle));
    (across <= 1.25).then_some((whole(x) / 100.0, whole(y) / 100.0))
}

/// The nearest whole number, with halves going towards zero.
fn whole(value: f64) -> f64 {
    (value.abs() - 0.5).ceil().copysign(value)
}
