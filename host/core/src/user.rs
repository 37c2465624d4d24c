//! People, and what each may do.

text_enum! {
    /// Who may call a route.
    Access {
        Public = "public",
        Member = "member",
        Admin = "admin",
    }
}
