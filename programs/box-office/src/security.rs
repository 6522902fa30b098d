//! What explorers show to someone who has found a fault. Put in your own URL and contacts before you deploy.

solana_security_txt::security_txt! {
    name: "Lastcall box office",
    project_url: "https://arxiv.org/abs/2401.04289",
    contacts: "other:Whoever deployed this copy; see the program's upgrade authority",
    policy: "Report a fault in private to whoever deployed this copy. No bounty is offered. \
        The URL is the paper that its exchange implements, whose authors do not maintain it.",
    source_release: env!("CARGO_PKG_VERSION"),
    auditors: "None"
}
