//! A schedule: a task that is filed again and again.

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::{
    Result,
    actor::Actor,
    event::Subject,
    id::{ScheduleId, TaskId, UserId, WorkspaceId},
    request::{Patch, present},
    task::Task,
    text::{MOST_TEXT_CHARACTERS, MOST_TITLE_CHARACTERS, Text, Title, shorten},
    time::Timestamp,
    timetable::Timetable,
};

pub const MOST_SCHEDULES_PER_WORKSPACE: usize = 100;
const DEFAULT_TIME_ZONE: &str = "UTC";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Schedule {
    pub id: ScheduleId,
    pub workspace_id: WorkspaceId,
    /// Here and in the description, `{date}` and `{time}` become those of the filing, in the schedule's time zone.
    pub summary: String,
    pub description: String,
    pub cron: String,
    /// The cron pattern in English.
    pub when: String,
    pub time_zone: String,
    pub is_enabled: bool,
    /// Null while it is paused.
    #[schema(required)]
    pub next_at: Option<Timestamp>,
    #[schema(required)]
    pub last_task_id: Option<TaskId>,
    #[schema(required)]
    pub last_filed_at: Option<Timestamp>,
    /// Set if its latest time passed while its last task was still open.
    #[schema(required)]
    pub last_skipped_at: Option<Timestamp>,
    /// Why it paused itself.
    #[schema(required)]
    pub error: Option<String>,
    /// The user who last changed it, in whose name its tasks are filed.
    #[schema(required)]
    pub author_id: Option<UserId>,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewSchedule {
    pub summary: Title,
    pub description: Option<Text>,
    /// Minute, hour, day, month and weekday, or a name such as `@daily`.
    pub cron: Title,
    /// A name such as `Europe/Paris`. UTC if left out.
    pub time_zone: Option<Title>,
    pub is_enabled: Option<bool>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ScheduleChange {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub summary: Option<Title>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Text>)]
    pub description: Patch<Text>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub cron: Option<Title>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Title>)]
    pub time_zone: Patch<Title>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub is_enabled: Option<bool>,
}

impl Schedule {
    pub fn new(workspace_id: WorkspaceId, new: NewSchedule, author: &Actor, now: Timestamp) -> Result<Self> {
        let mut schedule = Self {
            id: ScheduleId::generate(),
            workspace_id,
            summary: new.summary.into(),
            description: new.description.unwrap_or_default().into(),
            cron: new.cron.into(),
            when: String::new(),
            time_zone: zone_or_default(new.time_zone),
            is_enabled: new.is_enabled.unwrap_or(true),
            next_at: None,
            last_task_id: None,
            last_filed_at: None,
            last_skipped_at: None,
            error: None,
            author_id: None,
            created_at: now,
            updated_at: now,
        };
        schedule.apply(ScheduleChange::default(), author, now)?;
        Ok(schedule)
    }

    /// A schedule that is resumed or retimed starts from now, and makes up for nothing.
    pub fn apply(&mut self, change: ScheduleChange, author: &Actor, now: Timestamp) -> Result<()> {
        let timing = (self.cron.clone(), self.time_zone.clone());
        let texts = [
            (&mut self.summary, change.summary.map(String::from)),
            (&mut self.description, change.description.map(|text| text.unwrap_or_default().into())),
            (&mut self.cron, change.cron.map(String::from)),
            (&mut self.time_zone, change.time_zone.map(zone_or_default)),
        ];
        for (field, text) in texts {
            if let Some(text) = text {
                *field = text;
            }
        }
        self.is_enabled = change.is_enabled.unwrap_or(self.is_enabled);
        let timetable = self.timetable()?;
        let kept = self.next_at.filter(|_| (&timing.0, &timing.1) == (&self.cron, &self.time_zone));
        self.next_at = Some(kept.unwrap_or(timetable.next_after(now)?)).filter(|_| self.is_enabled);
        (self.when, self.error, self.updated_at) = (timetable.describe(), None, now);
        if let Actor::User { id, .. } = author {
            self.author_id = Some(id.clone());
        }
        Ok(())
    }

    pub fn timetable(&self) -> Result<Timetable> {
        Timetable::new(&self.cron, &self.time_zone)
    }

    pub fn task(&self, now: Timestamp) -> Result<Task> {
        let timetable = self.timetable()?;
        let summary = shorten(&timetable.fill(&self.summary, now), MOST_TITLE_CHARACTERS);
        let description = shorten(&timetable.fill(&self.description, now), MOST_TEXT_CHARACTERS);
        Ok(Task::new(self.workspace_id.clone(), summary, description, now))
    }
}

fn zone_or_default(zone: Option<Title>) -> String {
    zone.map_or_else(|| DEFAULT_TIME_ZONE.into(), String::from)
}

impl From<&Schedule> for Subject {
    fn from(schedule: &Schedule) -> Self {
        Self::within(&schedule.workspace_id, "schedule", schedule.id.as_str(), &schedule.summary)
    }
}

#[derive(Clone, Debug, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
pub struct Timing {
    #[param(value_type = String)]
    pub cron: Title,
    /// UTC if left out.
    #[param(value_type = Option<String>)]
    pub time_zone: Option<Title>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct SchedulePreview {
    /// The cron pattern in English.
    pub when: String,
    /// The next three.
    pub times: Vec<Timestamp>,
}

impl Timing {
    pub fn preview(self, now: Timestamp) -> Result<SchedulePreview> {
        let timetable = Timetable::new(self.cron.as_str(), &zone_or_default(self.time_zone))?;
        let times = std::iter::successors(Some(timetable.next_after(now)?), |time| timetable.next_after(*time).ok());
        Ok(SchedulePreview { when: timetable.describe(), times: times.take(3).collect() })
    }
}
