//! Writes a specimen of every kind of series, for judging changes to the house style by eye.
//!
//! `cargo run -p infoset-plot --example gallery -- DIR`

use std::{env, error::Error, fs, path::PathBuf};

use infoset_plot::{Figure, Panel};

fn main() -> Result<(), Box<dyn Error>> {
    let directory = PathBuf::from(env::args_os().nth(1).ok_or("usage: gallery DIR")?);
    fs::create_dir_all(&directory)?;
    for figure in [lines(), kinds(), maps(), grid()] {
        let path = directory.join(figure.title());
        fs::write(path.with_extension("svg"), figure.to_svg()?)?;
        fs::write(path.with_extension("pdf"), figure.to_pdf()?)?;
        fs::write(path.with_extension("csv"), figure.to_csv()?)?;
    }
    Ok(())
}

fn steps(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |i| from + (to - from) * f64::from(i) / f64::from(count))
}

fn lines() -> Figure {
    let t = || steps(0.0, 40.0, 40);
    let hump = |rho: f64| t().map(move |t| rho.powf(t) - 1.2 * 0.6f64.powf(t));
    let title = "β̃ ξ̂ ȳ k̂ ỹ î Σ̂ σ_{θ}^{2} M_{t|t} β̃_{k} rho_R → ∞ − × ≤ ≥ ′ ‖P‖ H⁻¹ x² y₀₉ √2 ± ≈ 経 </svg> (\\)";
    Figure::new("lines").panel(
        Panel::new(
            title,
            "Quarters after the shock",
            "Percent deviation, k̂_{t}",
        )
        .line("Closed form", t(), hump(0.95))
        .line("Riccati iteration", t(), hump(0.95))
        .line("ρ = 0.9", t(), hump(0.9))
        .line("ρ = 0.85", t(), hump(0.85))
        .line("ρ = 0.8", t(), hump(0.8))
        .line("ρ = 0.7", t(), hump(0.7))
        .horizontal("Limit as σ_{θ}^{2} → ∞", 0.5)
        .vertical("", 12.0),
    )
}

fn kinds() -> Figure {
    let years = || steps(1983.0, 2007.0, 24);
    let wave = |speed: f64| years().map(move |t| (speed * t).sin());
    let fan = |width: f64| years().map(move |t| (0.3 * t).sin() + width * (t - 1983.0).sqrt());
    let z = || steps(-3.0, 3.0, 24);
    let density = || z().map(|z| 0.4 * (-z * z / 2.0).exp());
    let n = || steps(0.0, 3.0, 9).map(|power| 10f64.powf(power));
    Figure::new("kinds")
        .columns(2)
        .panel(
            Panel::new("Forecast", "", "Percent")
                .band("68%", years(), fan(-0.2), fan(0.2))
                .band("90%", years(), fan(-0.4), fan(0.4))
                .line("Model", years(), fan(0.0)),
        )
        .panel(
            Panel::new("Historical decomposition", "", "")
                .bars("Technology", years(), wave(0.3))
                .bars("Policy", years(), wave(0.7))
                .bars("Noise", years(), wave(1.3))
                .line(
                    "Model",
                    years(),
                    years().map(|t| (0.3 * t).sin() + (0.7 * t).sin() + (1.3 * t).sin()),
                ),
        )
        .panel(
            Panel::new("Histogram", "θ", "Density")
                .bars("", z(), density())
                .line("Model", z(), density()),
        )
        .panel(
            Panel::new("Convergence", "Periods", "‖P_{t} − P‖")
                .points("Simulated", n(), n().map(|n| n.powi(-4)))
                .points("Exact", n(), n().map(|n| n.powi(-4)))
                .points("Bound", n(), n().map(f64::recip))
                .log_x()
                .log_y(),
        )
        .panel(
            Panel::new("Variance shares", "", "")
                .bars("Technology", steps(0.0, 3.0, 3), [0.6, 0.3, 0.2, 0.5])
                .bars("Policy", steps(0.0, 3.0, 3), [0.4, 0.7, 0.8, 0.5])
                .x_categories(["Output", "Inflation", "Interest rate", "Hours"]),
        )
        .panel(
            Panel::new("Gaps and clipping", "", "")
                .line(
                    "Model",
                    z(),
                    z().map(|z| {
                        if z.abs() == 2.0 || z == 2.5 {
                            f64::NAN
                        } else {
                            z.tan()
                        }
                    }),
                )
                .y_range(-3.0, 3.0),
        )
}

fn maps() -> Figure {
    let grid: Vec<f64> = steps(0.0, 2.0, 160).collect();
    let class = |i: usize, j: usize| match (grid[i], grid[j]) {
        (x, y) if (x - 1.4).hypot(y - 1.4) < 0.3 => 0,
        (x, y) if x * y > 0.5 => 2,
        (x, y) => 1 + 2 * usize::from(x > y + 1.0),
    };
    let labels = ["Instant", "Asymptotic", "Never", "No equilibrium"];
    let names = [
        "Consumption",
        "Investment",
        "Hours worked",
        "Real wage",
        "Inflation",
        "Output",
    ];
    Figure::new("maps")
        .panel(
            Panel::new("Revelation", "φ_{π}", "φ_{y}")
                .regions(&labels, &grid, &grid, class)
                .line(
                    "Boundary",
                    steps(0.1, 3.0, 200),
                    steps(0.1, 3.0, 200).map(|x| 0.5 / x),
                ),
        )
        .panel(
            Panel::new("Errors", "", "")
                .bars("", steps(0.0, 5.0, 5), steps(1e-15, 4e-15, 5))
                .x_categories(names),
        )
}

fn grid() -> Figure {
    let t = || steps(0.0, 20.0, 20);
    let panel = |i: usize| {
        let title = [
            "Output",
            "Expected marginal product of capital",
            "π̂_{t}",
            "r",
            "Hours",
        ][i % 5];
        let size = [1.0, -0.02, 1e-15, 0.0, 350.0, 2e7, 0.3][i % 7];
        Panel::new(
            title,
            if i >= 12 { "Quarters" } else { "" },
            if i.is_multiple_of(4) { "Percent" } else { "" },
        )
        .line("Full information", t(), t().map(|t| size * 0.8f64.powf(t)))
        .line(
            "Market information",
            t(),
            t().map(|t| size * 0.8f64.powf(t) * (0.4 * t).cos()),
        )
    };
    (0..16).map(panel).fold(Figure::new("grid"), Figure::panel)
}
