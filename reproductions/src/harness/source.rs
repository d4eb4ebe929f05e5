//! The papers.

/// The paper that a result comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// Baxter, Graham and Wright (2007).
    Bgw,
    /// Cerdá (1988).
    Cerda,
    /// Svensson's slides of 2006, on the model of Svensson and Woodford.
    Svensson,
    /// Herbst's slides, which carry no date.
    Herbst,
    /// Franco's slides of 2020.
    Franco,
    /// Woodford (2003), on imperfect common knowledge.
    Woodford,
    /// Angeletos and Huo (2021).
    AngeletosHuo,
    /// Singleton (1987).
    Singleton,
}

pub(crate) struct Paper {
    pub citation: &'static str,
    pub title: &'static str,
    pub bibtex: &'static str,
}

impl Source {
    /// The words before it in a citation. The three articles were not at hand to compare with.
    pub(crate) fn relation(self) -> &'static str {
        match self {
            Self::Woodford | Self::AngeletosHuo | Self::Singleton => {
                "Solves a model in the manner of"
            }
            Self::Franco => "Uses the model of Blanchard, L'Huillier and Lorenzoni, and reproduces",
            _ => "Reproduces",
        }
    }

    pub(crate) fn paper(self) -> Paper {
        match self {
            Self::Bgw => Paper {
                citation: "Baxter, Graham and Wright (2007)",
                title: "The Endogenous Kalman Filter",
                bibtex: r"@techreport{baxter-graham-wright-2007,
  author      = {Baxter, Brad and Graham, Liam and Wright, Stephen},
  title       = {The Endogenous {Kalman} Filter},
  institution = {Birkbeck, University of London},
  type        = {Working Paper},
  number      = {BWPEF 0719},
  month       = apr,
  year        = {2007},
  url         = {https://eprints.bbk.ac.uk/id/eprint/26893/}
}",
            },
            Self::Cerda => Paper {
                citation: "Cerdá (1988)",
                title: "Generalization of the Kalman Filter for a Kind of Rational Expectations Models",
                bibtex: r"@techreport{cerda-1988,
  author      = {Cerd{\'a} Tena, Emilio},
  title       = {Generalization of the {Kalman} Filter for a Kind of Rational Expectations Models},
  institution = {Universidad Complutense de Madrid},
  type        = {Documento de Trabajo},
  number      = {8820},
  year        = {1988}
}",
            },
            Self::Svensson => Paper {
                citation: "Svensson (2006)",
                title: "The Kalman Filter",
                bibtex: r"@misc{svensson-2006,
  author       = {Svensson, Lars E. O.},
  title        = {The {Kalman} Filter},
  howpublished = {Slides},
  year         = {2006}
}",
            },
            Self::Herbst => Paper {
                citation: "Herbst (n.d.)",
                title: "Intro to DSGE + State Space Models",
                bibtex: r"@misc{herbst,
  author       = {Herbst, Ed},
  title        = {Intro to {DSGE} + State Space Models},
  howpublished = {Slides},
  year         = {n.d.}
}",
            },
            Self::Franco => Paper {
                citation: "Franco (2020)",
                title: "Empirical Macroeconomics: Non “Recoverable” Shocks",
                bibtex: r"@misc{franco-2020,
  author       = {Franco, Francesco},
  title        = {Empirical Macroeconomics: Non ``Recoverable'' Shocks},
  howpublished = {Slides, Nova SBE},
  month        = apr,
  year         = {2020}
}",
            },
            Self::Woodford => Paper {
                citation: "Woodford (2003)",
                title: "Imperfect Common Knowledge and the Effects of Monetary Policy",
                bibtex: r"@incollection{woodford-2003,
  author    = {Woodford, Michael},
  title     = {Imperfect Common Knowledge and the Effects of Monetary Policy},
  editor    = {Aghion, P. and Frydman, R. and Stiglitz, J. and Woodford, M.},
  booktitle = {Knowledge, Information, and Expectations in Modern Macroeconomics},
  publisher = {Princeton University Press},
  year      = {2003}
}",
            },
            Self::AngeletosHuo => Paper {
                citation: "Angeletos and Huo (2021)",
                title: "Myopia and Anchoring",
                bibtex: r"@article{angeletos-huo-2021,
  author  = {Angeletos, George-Marios and Huo, Zhen},
  title   = {Myopia and Anchoring},
  journal = {American Economic Review},
  volume  = {111},
  number  = {4},
  year    = {2021}
}",
            },
            Self::Singleton => Paper {
                citation: "Singleton (1987)",
                title: "Asset Prices in a Time-Series Model with Disparately Informed, Competitive Traders",
                bibtex: r"@incollection{singleton-1987,
  author    = {Singleton, Kenneth J.},
  title     = {Asset Prices in a Time-Series Model with Disparately Informed, Competitive Traders},
  editor    = {Barnett, W. A. and Singleton, K. J.},
  booktitle = {New Approaches to Monetary Economics},
  publisher = {Cambridge University Press},
  year      = {1987}
}",
            },
        }
    }
}
