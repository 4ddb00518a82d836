//! No output gives anyone access that an input or the old file denied, and a path that names an
//! open descriptor is written as that descriptor.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::sandbox::{Sandbox, one_line_error};

const TEXT: &[u8] = b"to be or not to be\n";
/// A user and two groups that need not exist.
const USER: u32 = 4321;
const GROUP: u32 = 5432;
const OTHER_GROUP: u32 = 6543;

/// A folder with the encoded file `in`.
fn encoded() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.pipe("encode - -o in", TEXT);
    sandbox
}

/// Whether the test may give files away, which only root may. If not, it says that it is skipped.
fn can_chown(sandbox: &Sandbox) -> bool {
    sandbox.write("trial", "");
    let allowed = chown(sandbox.path("trial"), Some(USER), Some(GROUP)).is_ok();
    if !allowed {
        eprintln!("skipped: only root can make files of other owners");
    }
    allowed
}

fn set(sandbox: &Sandbox, name: &str, (owner, group, mode): (u32, u32, u32)) {
    chown(sandbox.path(name), Some(owner), Some(group)).unwrap();
    set_mode(sandbox, name, mode);
}

fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
    fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(mode)).unwrap();
}

/// Runs `script` under the usual umask, and gives the owner, group and mode of the file `out`.
#[track_caller]
fn output_of(sandbox: &Sandbox, script: &str) -> (u32, u32, u32) {
    let output = sandbox.shell(&format!("umask 022; {script}"));
    assert!(output.status.success(), "{script}: {output:?}");
    let metadata = fs::metadata(sandbox.path("out")).unwrap();
    (metadata.uid(), metadata.gid(), metadata.mode() & 0o7777)
}

const DECODE: &str = "\"$P\" decode in -o out --force";

#[test]
fn a_replacement_is_no_wider_than_the_input_or_the_old_file() {
    let cases = [
        (0o600, 0o644, 0o600),
        (0o644, 0o600, 0o600),
        (0o640, 0o666, 0o640),
        (0o644, 0o755, 0o755),
        (0o644, 0o7755, 0o755),
    ];
    for (input, old, expected) in cases {
        let sandbox = encoded();
        sandbox.write("out", "old");
        set_mode(&sandbox, "in", input);
        set_mode(&sandbox, "out", old);
        assert_eq!(output_of(&sandbox, DECODE).2, expected, "{input:o} over {old:o}");
    }
}

#[test]
fn every_input_of_every_command_counts() {
    let commands = [
        "encode text --code in",
        "build - < in",
        "export in --to json",
        "compare in --scheme tree --plot out #",
        "decode fifo",
    ];
    for command in commands {
        let sandbox = encoded();
        sandbox.write("text", TEXT);
        set_mode(&sandbox, "in", 0o600);
        let feed =
            if command.contains("fifo") { "mkfifo -m 600 fifo; cat in > fifo &" } else { "" };
        let script = format!("{feed} \"$P\" {command} -o out");
        assert_eq!(output_of(&sandbox, &script).2, 0o600, "{command}");
    }
    assert_eq!(output_of(&encoded(), "cat in | \"$P\" decode /dev/stdin -o out").2, 0o644);
}

#[test]
fn root_keeps_owners_and_groups_where_that_is_safe() {
    // The input, the old file if there is one, and the output.
    let cases = [
        ((0, 0, 0o644), Some((USER, GROUP, 0o6750)), (USER, GROUP, 0o750)),
        ((USER, 0, 0o600), Some((USER, GROUP, 0o644)), (USER, GROUP, 0o600)),
        ((0, 0, 0o600), Some((USER, GROUP, 0o644)), (0, GROUP, 0o600)),
        ((0, OTHER_GROUP, 0o640), Some((0, GROUP, 0o640)), (0, GROUP, 0o600)),
        ((0, OTHER_GROUP, 0o604), Some((0, GROUP, 0o644)), (0, GROUP, 0o600)),
        ((USER, GROUP, 0o640), None, (0, GROUP, 0o640)),
        ((USER, GROUP, 0o604), None, (0, GROUP, 0o604)),
        ((USER, GROUP, 0o664), None, (0, 0, 0o644)),
        ((USER, GROUP, 0o044), None, (0, 0, 0o600)),
    ];
    for (input, old, expected) in cases {
        let sandbox = encoded();
        if !can_chown(&sandbox) {
            return;
        }
        set(&sandbox, "in", input);
        if let Some(old) = old {
            sandbox.write("out", "old");
            set(&sandbox, "out", old);
        }
        assert_eq!(output_of(&sandbox, DECODE), expected, "{input:?} over {old:?}");
    }
}

#[test]
fn a_group_that_cannot_be_kept_loses_its_bits() {
    use std::os::unix::process::CommandExt;
    let sandbox = encoded();
    if !can_chown(&sandbox) {
        return;
    }
    // The build folder may be closed to other users. A child makes the copy, because a file that
    // this process had open for writing could not be run while other tests fork.
    assert!(sandbox.shell("cp \"$P\" prefixcode; chmod 777 . prefixcode").status.success());
    for (mode, expected) in [(0o640, 0o600), (0o604, 0o600), (0o644, 0o644)] {
        set(&sandbox, "in", (USER, OTHER_GROUP, mode));
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "umask 022; rm -f out; ./prefixcode decode in -o out"]);
        assert!(
            shell.current_dir(sandbox.path("")).uid(USER).gid(GROUP).status().unwrap().success()
        );
        assert_eq!(output_of(&sandbox, "true"), (USER, GROUP, expected));
    }
}

/// Sets an access list with the owner's, one named user's, the group's and others' rights.
#[cfg(target_os = "linux")]
fn set_list(
    sandbox: &Sandbox,
    name: &str,
    attribute: &str,
    [user, group, others]: [u8; 3],
) -> bool {
    let entries = [(1, 6), (2, user), (4, group), (0x10, user | group), (0x20, others)];
    let mut list = vec![2, 0, 0, 0];
    for (tag, rights) in entries {
        list.extend([tag, 0, rights, 0]);
        list.extend(if tag == 2 { USER } else { u32::MAX }.to_le_bytes());
    }
    let attribute = format!("system.posix_acl_{attribute}");
    let flags = rustix::fs::XattrFlags::empty();
    let outcome = rustix::fs::setxattr(sandbox.path(name), attribute, &list, flags);
    outcome.inspect_err(|error| eprintln!("skipped: no access lists here: {error}")).is_ok()
}

#[cfg(target_os = "linux")]
#[test]
fn access_lists_let_nobody_new_in() {
    // The mode reads 640 although the group may not read, and 644 although one user may not.
    for rights in [[4, 0, 0], [0, 4, 4]] {
        let sandbox = encoded();
        if !set_list(&sandbox, "in", "access", rights) {
            return;
        }
        assert_eq!(output_of(&sandbox, DECODE).2, 0o600, "{rights:?}");
    }
    // The folder would let one more user read any new file that its group may read.
    let sandbox = encoded();
    set_mode(&sandbox, "in", 0o640);
    assert!(set_list(&sandbox, "", "default", [4, 4, 0]));
    assert_eq!(output_of(&sandbox, DECODE).2, 0o600);
}

#[test]
fn a_descriptor_is_written_from_where_it_stands() {
    let sandbox = encoded();
    symlink("/dev/stdout", sandbox.path("link")).unwrap();
    symlink("/dev/fd", sandbox.path("descriptors")).unwrap();
    let mut paths = vec!["-", "/dev/stdout", "/dev/fd/1", "/dev/../dev//stdout", "link"];
    paths.extend(["descriptors/1", "/dev/fd/7 7>&1", "/dev/stderr 2>&1"]);
    if cfg!(target_os = "linux") {
        paths.extend(["/proc/self/fd/1", "/proc/thread-self/fd/1", "/proc/$$/fd/1"]);
    }
    for path in paths {
        output_of(&sandbox, &format!("{{ echo A; \"$P\" decode in -o {path}; echo Z; }} > out"));
        assert_eq!(sandbox.read("out"), [b"A\n", TEXT, b"Z\n"].concat(), "{path}");
    }
}

#[test]
fn a_socket_serves_as_a_descriptor() {
    use std::io::{Read, Write};
    use std::os::{fd::OwnedFd, unix::net::UnixStream};
    let sandbox = encoded();
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    ours.write_all(&sandbox.read("in")).unwrap();
    ours.shutdown(std::net::Shutdown::Write).unwrap();
    let mut command = sandbox.command("decode /dev/stdin -o /dev/stdout");
    command.stdin(OwnedFd::from(theirs.try_clone().unwrap())).stdout(OwnedFd::from(theirs));
    assert!(command.status().unwrap().success());
    drop(command);
    let mut decoded = Vec::new();
    ours.read_to_end(&mut decoded).unwrap();
    assert_eq!(decoded, TEXT);
}

#[test]
fn a_descriptor_that_is_not_open_for_writing_is_refused() {
    let sandbox = encoded();
    sandbox.write("out", "precious");
    let cases = [
        ("/dev/fd/9 9>&-", "descriptor 9 is not open"),
        ("/dev/fd/3 3>&-", "descriptor 3 is not open"),
        ("/dev/fd/5 --force 5< out", "cannot write /dev/fd/5"),
        ("/dev/stdout >> in", "is the input"),
    ];
    for (path, cause) in cases {
        let message = one_line_error(&sandbox.shell(&format!("\"$P\" decode in -o {path}")));
        assert!(message.contains(cause), "{path}: {message}");
    }
    assert_eq!(sandbox.read("out"), b"precious");
}
