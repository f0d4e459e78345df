//! Where the runs of one side of a comparison, or of one step of a history, come from.

use std::path::PathBuf;

use bdvd_record::Results;
use serde::Serialize;

use super::Revision;

pub enum Source {
    Record(Box<Results>),
    Revision(Revision),
}

/// What a history calls a source. A record has the commit that made it, and its spec's name as the subject.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Label {
    #[serde(flatten)]
    pub revision: Revision,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub record: Option<PathBuf>,
}

impl Label {
    pub fn name(&self) -> String {
        self.record
            .as_ref()
            .map_or_else(|| self.revision.name(), |folder| folder.display().to_string())
    }
}

impl Source {
    pub fn record(&self) -> Option<&Results> {
        if let Self::Record(record) = self { Some(record) } else { None }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Record(record) => {
                format!("{} at {}", record.folder.display(), record.manifest.build.describe())
            }
            Self::Revision(revision) => revision.name(),
        }
    }

    pub fn label(&self) -> Label {
        match self {
            Self::Revision(revision) => Label { revision: revision.clone(), record: None },
            Self::Record(record) => {
                let (build, subject) = (&record.manifest.build, record.manifest.name.clone());
                let commit = build.commit.clone().unwrap_or_default();
                let revision = Revision { commit, subject, dirty: build.dirty };
                Label { revision, record: Some(record.folder.clone()) }
            }
        }
    }
}
