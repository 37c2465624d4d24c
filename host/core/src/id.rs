//! Typed ids. Each is a default nanoid, which can begin with `-`.

macro_rules! ids {
    ($($name:ident),+ $(,)?) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
        pub struct $name(pub String);

        string_wrapper!($name);

        impl $name {
            pub fn generate() -> Self {
                Self(nanoid::format(nanoid::rngs::thread_local, &nanoid::alphabet::SAFE, 21))
            }
        }
    )+};
}

ids!(
    AgentId,
    ChatId,
    CommentId,
    CredentialId,
    LogId,
    MessageId,
    NotificationId,
    QueueItemId,
    RunId,
    SandboxId,
    ScheduleId,
    TaskId,
    UserId,
    WorkspaceId
);

impl UserId {
    /// The one user that exists until accounts are set up.
    pub fn single_user() -> Self {
        Self("0".repeat(21))
    }
}
