//! What the person should know, beyond the counts.

use rehome_messages::{phrase, say, say_count};
use rehome_model::text::shorten;
use rehome_model::{Capabilities, Kind, NoteCode, Outcome, Posting, Role, Visibility};
use rehome_vault::{MediaTotals, ReportFilter};

use crate::Result;
use crate::announce::Announcement;
use crate::moves::Move;
use crate::planner::Planner;
use crate::readiness::lacks_disk_space;
use crate::view::{Notice, NoticeCode, PlanRow, Stage};

/// What to know before Start.
pub(super) fn before_start(
    subject: &Move,
    others: &[Move],
    planner: &Planner,
    rows: &[PlanRow],
    media: &[MediaTotals],
) -> Result<Vec<Notice>> {
    let mut notices = Vec::new();
    let mut tell = |code, warning, message: String| notices.push(Notice { code, warning, message });
    let going = |kind| rows.iter().any(|row| row.kind == kind && row.copied + row.changed > 0);

    let standing = subject.standing()?;
    if standing.readings.values().any(|reading| reading.trouble.is_some()) {
        let message = phrase!(
            "The old server did not give everything. The rows say what is missing; you can retry after copying, or read the account again now."
        );
        tell(NoticeCode::Incomplete, true, message.to_owned());
    }
    if let Some(message) = earlier_move(subject, others, rows)? {
        tell(NoticeCode::EarlierMove, true, message);
    }
    if let Some(message) = lacks_disk_space(subject)? {
        tell(NoticeCode::DiskSpace, true, message);
    }
    if let gone @ 1.. = media.iter().map(|it| it.gone).sum() {
        let message = say_count!(
            gone,
            "Rehome cannot find {count} file that your posts or profile use. Its description is kept.",
            "Rehome cannot find {count} files that your posts or profile use. Their descriptions are kept."
        );
        tell(NoticeCode::FilesMissing, true, message);
    }
    let files = subject.files_read()?.unwrap_or_default();
    if !files.passed_over.is_empty() {
        let names = shorten(&files.passed_over.join("; "), 800);
        let message = say!("Among your files, these are not read: {names}", names);
        tell(NoticeCode::FilesPassedOver, files.some_are_unusable, message);
    }
    if files.parts_with_posts > 1 && subject.outline.source.is_none() && going(Kind::Post) {
        let message = phrase!(
            "You gave several files of posts. A post that you deleted on purpose may still be in an older one, \
                       and is then copied too, unless you leave it out."
        );
        tell(NoticeCode::OnlyInFiles, true, message.to_owned());
    }
    let others = files.other_owners;
    if let Some(owner) = subject.outline.owner.as_ref().filter(|_| !others.is_empty()) {
        let others: Vec<String> = others.iter().map(|other| format!("@{other}")).collect();
        let message = say!(
            "Some of your files are from {others}, not from @{owner}. Everything in them is merged into this one move. \
             If you did not mean that, start again without those files.",
            others = shorten(&others.join(", "), 200),
            owner
        );
        tell(NoticeCode::SeveralAccounts, true, message);
    }
    let unknown: Vec<&str> = standing
        .readings
        .iter()
        .filter(|(_, it)| it.is_unknown)
        // "recipes" means more to people than "lola/app:recipes".
        .filter_map(|(name, _)| name.rsplit(['/', ':', '#']).find(|part| !part.is_empty()))
        .collect();
    if !unknown.is_empty() {
        let message = say!(
            "Your old server also has records of its own kind ({kinds}). Rehome saves them as they are, and does not copy them.",
            kinds = shorten(&unknown.join(", "), 200)
        );
        tell(NoticeCode::UnknownCollections, false, message);
    }
    if let Some((old, _)) = subject.announced_between() {
        let message = say!(
            "When you start, Rehome tells {host} which account you are moving to, if it asks to know. That moves and deletes nothing: only you can take the last step, later.",
            host = old.server.host()
        );
        tell(NoticeCode::OldServerIsTold, false, message);
    }
    if let Some(new) =
        subject.outline.destination.as_ref().filter(|_| subject.outline.posting() == Some(Posting::Pulled))
    {
        let message = say!(
            "{host} does the copying itself, drafts and circle posts included, so there is nothing to choose. \
             Rehome first makes a full backup, then shows you the steps, then checks every copy.",
            host = new.server.host()
        );
        tell(NoticeCode::ServerImports, false, message);
    }
    let Some(survey) = &planner.survey else { return Ok(notices) };
    let copies_private_posts = going(Kind::Post) && planner.choices.followers_only;

    if going(Kind::Post) && survey.capabilities.posting == Posting::AsNew {
        let message = phrase!(
            "The posts that you chose will be posted again as new. Your followers there will see them in their timelines."
        );
        tell(NoticeCode::FollowersWillSeePosts, true, message.to_owned());
    }
    if let followers @ 1.. = survey.connections.followers.len() as u64
        && copies_private_posts
    {
        let message = say_count!(
            followers,
            "Your new account already has {count} follower. They will be able to read your followers-only posts, unless you leave those out.",
            "Your new account already has {count} followers. They will be able to read your followers-only posts, unless you leave those out."
        );
        tell(NoticeCode::HasFollowers, true, message);
    }
    if let posts @ 1.. = subject.only_in_files()?
        && going(Kind::Post)
        && planner.choices.only_in_files
    {
        let message = say_count!(
            posts,
            "Your files hold {count} post that Rehome did not find on your old account. If you deleted it on purpose, leave it out: otherwise it is copied too.",
            "Your files hold {count} posts that Rehome did not find on your old account. If you deleted those on purpose, leave them out: otherwise they are copied too."
        );
        tell(NoticeCode::OnlyInFiles, true, message);
    }
    if let posts @ 1.. = subject.held_eye_posts()?.len() as u64 {
        let message = say_count!(
            posts,
            "{count} post ends with an eye emoji, which on glitch-soc marks a post for that server only, so it is saved but not copied. If yours was only an emoji, choose eye_posts=yes.",
            "{count} posts end with an eye emoji, which on glitch-soc marks a post for that server only, so they are saved but not copied. If yours were only emoji, choose eye_posts=yes."
        );
        tell(NoticeCode::EyePosts, false, message);
    }
    if going(Kind::Post) && subject.has_unvouched_posts()? {
        let message = phrase!(
            "An archive does not always show which posts were for your old server only: newer versions of glitch-soc \
             no longer end them with an eye emoji. If you wrote any, leave them out: otherwise they are copied as ordinary posts."
        );
        tell(NoticeCode::UnmarkedLocalOnly, true, message.to_owned());
    }
    if standing.source_locked && !survey.account.profile.locked && (copies_private_posts || going(Kind::Profile)) {
        let why = match rows.iter().any(|row| row.kind == Kind::Profile) {
            true => phrase!("As on your old account, new followers will need your approval."),
            false => phrase!("To protect your followers-only posts, new followers will need your approval."),
        };
        let message = say!("{why} Cancelling the import switches that off again, once the copied posts are gone.", why);
        tell(NoticeCode::WillLock, false, message);
    }
    let private_posts = ReportFilter {
        visibility: Some(Visibility::Followers),
        outcome: Some(Outcome::Pending),
        ..ReportFilter::default()
    };
    if subject.vault.count_items(&private_posts)? > 0 {
        if let Some(message) = blocks_left_behind(planner, &survey.capabilities, rows) {
            tell(NoticeCode::BlocksLeftBehind, true, message);
        }
        if subject.outline.source.as_ref().is_some_and(|link| link.server.hides_mutuals_only()) {
            let message = phrase!(
                "Your old server shows posts for mutual follows only as if they were followers-only, so Rehome cannot tell them apart. \
                 If you wrote any, leave them out: otherwise all your followers can read their copies."
            );
            tell(NoticeCode::MutualsOnly, true, message.to_owned());
        }
    }
    if going(Kind::Block) {
        let message =
            phrase!("When you block someone, their server is told. They get no notification, but could find out.");
        tell(NoticeCode::BlocksAreTold, false, message.to_owned());
    }
    Ok(notices)
}

fn earlier_move(subject: &Move, others: &[Move], rows: &[PlanRow]) -> Result<Option<String>> {
    for other in others.iter().filter(|other| other.outline.created <= subject.outline.created) {
        if other.standing()?.stage == Stage::Cancelled {
            continue;
        }
        let earlier = say!("There is an earlier move into this account on this computer ({id}).", id = other.id);
        let effect = match rows.iter().map(|row| row.present).sum() {
            0 => phrase!("The two take turns, and neither copies what the other has.").to_owned(),
            present => say_count!(
                present,
                "{count} item is already there, and is not copied again. Cancelling the move that copied it removes it.",
                "{count} items are already there, and are not copied again. Cancelling the move that copied them removes them."
            ),
        };
        return Ok(Some(format!("{earlier} {effect}")));
    }
    Ok(None)
}

/// What to say of the blocks that guarded followers-only posts, and will not guard their copies.
fn blocks_left_behind(planner: &Planner, destination: &Capabilities, rows: &[PlanRow]) -> Option<String> {
    let count = |kind| rows.iter().filter(|row| row.kind == kind).map(|row| row.count).sum::<u64>();
    if !planner.choices.blocks && count(Kind::Block) + count(Kind::DomainBlock) > 0 {
        let message = phrase!(
            "You have left out your blocks, so those whom you blocked could follow the new account and read your followers-only posts. \
             Copy the blocks, or leave those posts out."
        );
        return Some(message.to_owned());
    }
    let domains = Some(count(Kind::DomainBlock)).filter(|domains| *domains > 0 && !destination.domain_blocks)?;
    Some(say_count!(
        domains,
        "You blocked {count} whole server, and the new one has no such domain blocks. People there could follow the new account and read your followers-only posts. Approve each follower yourself, or leave those posts out.",
        "You blocked {count} whole servers, and the new one has no such domain blocks. People there could follow the new account and read your followers-only posts. Approve each follower yourself, or leave those posts out."
    ))
}

/// What went undone without stopping the work.
pub(super) fn loose_ends(subject: &Move, stage: Stage) -> Result<Vec<Notice>> {
    let (mut notices, has_moved) = (Vec::new(), subject.moved_at()?.is_some());
    if let Some(Announcement::Failed { reason }) =
        subject.announcement()?.filter(|_| stage < Stage::Cancelling && !has_moved)
    {
        let message = say!(
            "Your old server could not be told where you are moving. Your copies are not affected, and Rehome tries again when it next works on this move. {reason}",
            reason
        );
        notices.push(Notice { code: NoticeCode::OldServerNotTold, warning: true, message });
    }
    if stage == Stage::Review && subject.standing()?.confirm_refused && !subject.vault.failure_counts()?.is_empty() {
        let message = phrase!(
            "Nothing is confirmed yet. Rehome read your new account back first, and found a new problem. See to it, or confirm again to go on as it is."
        );
        notices.push(Notice { code: NoticeCode::NotConfirmed, warning: true, message: message.to_owned() });
    }
    if stage == Stage::Cancelled && !subject.vault.changed_items_noting(&[NoteCode::KeptForOtherMove])?.is_empty() {
        let message = phrase!(
            "The lock or blocks that this move set are still in place, because another move has followers-only posts on that account. Cancelling that move removes them."
        );
        notices.push(Notice { code: NoticeCode::ProtectionKept, warning: false, message: message.to_owned() });
    }
    for (link, role) in subject.outline.links() {
        if subject.has_grant_left_behind(role)? && !(has_moved && role == Role::Source) {
            let advice = match link.server.import_page() {
                Some(_) => {
                    phrase!(
                        "Open Export in your settings there, and press \"Disconnect Client\" on the older entries: each has a button that erases the account."
                    )
                }
                None => phrase!("You can remove it in your settings there, among the apps that have access."),
            };
            let message = say!(
                "{host} did not let Rehome withdraw a sign-in that it no longer uses. {advice}",
                host = link.server.host(),
                advice
            );
            notices.push(Notice { code: NoticeCode::SignInRemains, warning: true, message });
        }
    }
    Ok(notices)
}
