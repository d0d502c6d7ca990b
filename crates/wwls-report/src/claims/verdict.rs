//! From the cases of a claim to its verdict.

use itertools::Itertools;

use crate::styled::Badge;

/// Whether a claim is true in one case, or why that cannot be told.
pub type Finding = Result<bool, String>;

pub struct Claim {
    pub text: String,
    /// By the name of a dataset or a panel.
    pub cases: Vec<(String, Finding)>,
}

#[derive(Clone, Copy)]
pub enum Verdict {
    Holds,
    HoldsWhereTested,
    HoldsInPart,
    DoesNotHold,
    NotTested,
}

impl Verdict {
    pub fn text(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::HoldsWhereTested => "holds where tested",
            Self::HoldsInPart => "holds in part",
            Self::DoesNotHold => "does not hold",
            Self::NotTested => "not tested",
        }
    }

    pub fn badge(self) -> Badge {
        match self {
            Self::Holds | Self::HoldsWhereTested => Badge::Yes,
            Self::HoldsInPart => Badge::Partly,
            Self::DoesNotHold => Badge::No,
            Self::NotTested => Badge::Unknown,
        }
    }
}

impl Claim {
    /// Of several findings for one name, the first that is a test counts.
    pub fn new(text: impl Into<String>, findings: impl IntoIterator<Item = (String, Finding)>) -> Self {
        let mut cases: Vec<(String, Finding)> = Vec::new();
        for (name, finding) in findings {
            match cases.iter_mut().find(|(other, _)| *other == name) {
                None => cases.push((name, finding)),
                Some((_, earlier)) if earlier.is_err() && finding.is_ok() => *earlier = finding,
                Some(_) => {}
            }
        }
        Self { text: text.into(), cases }
    }

    fn names_where(&self, is_true: bool) -> Vec<&str> {
        let cases = self.cases.iter().filter(|(_, finding)| *finding == Ok(is_true));
        cases.map(|(name, _)| name.as_str()).collect()
    }

    pub fn verdict(&self) -> Verdict {
        let all = self.cases.len();
        let passed = self.names_where(true).len();
        let failed = self.names_where(false).len();
        match (passed, failed) {
            (0, 0) => Verdict::NotTested,
            (_, 0) if passed == all => Verdict::Holds,
            (_, 0) => Verdict::HoldsWhereTested,
            _ if passed == 0 || 2 * failed > all => Verdict::DoesNotHold,
            _ => Verdict::HoldsInPart,
        }
    }

    pub fn evidence(&self) -> String {
        let passed = self.names_where(true).len();
        let failed = self.names_where(false);
        let tested = passed + failed.len();
        let mut sentences = Vec::new();
        if tested > 0 {
            let cases = if tested < self.cases.len() { "tested cases" } else { "cases" };
            sentences.push(format!("True in {passed} of {tested} {cases}."));
        }
        if !failed.is_empty() {
            sentences.push(format!("Not on: {}.", failed.join("; ")));
        }
        let untested = self.cases.iter().filter_map(|(name, finding)| Some((name, finding.as_ref().err()?)));
        for reason in untested.clone().map(|(_, reason)| reason).unique() {
            let names = untested.clone().filter(|(_, own)| *own == reason).map(|(name, _)| name).join("; ");
            sentences.push(format!("Not tested on {names}: {reason}."));
        }
        sentences.join(" ")
    }
}
