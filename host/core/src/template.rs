//! Teams that a workspace can start with.

use serde::Serialize;
use utoipa::ToSchema;

use crate::{Error, Result, agent::NewAgent};

#[derive(Debug, Serialize, ToSchema)]
pub struct Template {
    pub id: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    #[schema(value_type = Vec<TemplateAgent>)]
    pub agents: &'static [TemplateAgent],
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TemplateAgent {
    pub name: &'static str,
    pub instruction: &'static str,
    /// Null for the first AI CLI that works on this machine.
    #[schema(required)]
    pub cli_type: Option<&'static str>,
}

const fn ai(name: &'static str, instruction: &'static str) -> TemplateAgent {
    TemplateAgent { name, instruction, cli_type: None }
}

const PLANNER: TemplateAgent = ai("Planner", include_str!("template/planner.md"));
const IMPLEMENTER: TemplateAgent = ai("Implementer", include_str!("template/implementer.md"));
const REVIEWER: TemplateAgent = ai("Reviewer", include_str!("template/reviewer.md"));
const APPROVER: TemplateAgent = ai("Approver", include_str!("template/approver.md"));
const TESTS: TemplateAgent =
    TemplateAgent { name: "Tests", instruction: include_str!("template/tests.sh"), cli_type: Some("shell") };

pub const SAMPLE_TITLE: &str = "Sample: Code Assistant";
pub const SAMPLE_DESCRIPTION: &str = "A team that plans, writes and reviews code. Follow the conventions of the code \
    around you, keep each change as small as the task allows, and never push, publish or deploy.";

pub const CODE: Template = Template {
    id: "code",
    title: "Code",
    summary: "Plans a change, makes it, reviews it and hands it to you.",
    agents: &[PLANNER, IMPLEMENTER, REVIEWER, APPROVER],
};

pub const TEMPLATES: &[Template] = &[
    CODE,
    Template {
        id: "code-with-tests",
        title: "Code with a test gate",
        summary: "The code team, with a shell agent that sends the work back until your tests pass.",
        agents: &[PLANNER, IMPLEMENTER, REVIEWER, TESTS, APPROVER],
    },
    Template {
        id: "writing",
        title: "Writing",
        summary: "Outlines a text, drafts it, edits it and hands it to you.",
        agents: &[
            ai("Outliner", include_str!("template/outliner.md")),
            ai("Writer", include_str!("template/writer.md")),
            ai("Editor", include_str!("template/editor.md")),
        ],
    },
];

impl Template {
    pub fn find(id: &str) -> Result<&'static Self> {
        TEMPLATES.iter().find(|template| template.id == id).ok_or_else(|| {
            let ids: Vec<_> = TEMPLATES.iter().map(|template| template.id).collect();
            Error::invalid(format!("template must be one of {}", ids.join(", ")))
        })
    }

    pub fn team(&self, default_cli: &str) -> Result<Vec<NewAgent>> {
        let new_agent = |agent: &TemplateAgent| {
            Ok(NewAgent {
                name: agent.name.to_owned().try_into()?,
                instruction: agent.instruction.trim_end().to_owned().try_into()?,
                cli_type: agent.cli_type.unwrap_or(default_cli).to_owned().try_into()?,
                model: None,
                permission: None,
                order: None,
            })
        };
        self.agents.iter().map(new_agent).collect::<Result<_, String>>().map_err(Error::internal)
    }
}
