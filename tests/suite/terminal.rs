//! The app in a real pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use mossgate::Dir;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::commands::{Folder, PROGRAM};
use crate::{dungeon, recipe};

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
}

impl Terminal {
    fn open(line: &str) -> Self {
        Self::open_in(&Folder::new(), line)
    }

    fn open_in(folder: &Folder, line: &str) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(PROGRAM);
        command.args(line.split(' '));
        command.cwd(folder.0.path());
        command.env("MOSSGATE_CONFIG", folder.0.path().join("config.toml"));
        command.env("VISUAL", "sh 'my editor'");
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let keys = pair.master.take_writer().unwrap();
        let mut terminal =
            Self { child, master: pair.master, keys, output, parser: vt100::Parser::default() };
        terminal.wait(|screen| screen.contents().contains("q quit"));
        terminal
    }

    /// The time limit only keeps a failure from hanging.
    fn wait(&mut self, done: impl Fn(&vt100::Screen) -> bool) {
        while !done(self.parser.screen()) {
            let bytes = self.output.recv_timeout(Duration::from_secs(60));
            self.parser
                .process(&bytes.unwrap_or_else(|_| panic!("stuck at:\n{}", self.parser.screen().contents())));
        }
    }

    fn signal(&self, name: &str) {
        let line = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &line]).status().unwrap().success());
    }

    fn wait_until_restored(&mut self) {
        self.wait(|screen| !screen.alternate_screen() && !screen.hide_cursor());
    }

    fn finish(mut self) -> bool {
        self.wait_until_restored();
        let status = self.child.wait().unwrap();
        assert!(format!("{:?}", self.master.get_termios().unwrap().local_flags).contains("ICANON"));
        status.success()
    }
}

#[test]
fn a_level_is_played_to_the_win() {
    let level = dungeon(&recipe("temple", &[]), 9);
    let mut terminal = Terminal::open("play temple --seed 9 --walk");
    for (index, dir) in level.solution().unwrap().iter().enumerate() {
        let keys = match dir {
            Dir::North => ["\x1b[A", "k", "w"],
            Dir::East => ["\x1b[C", "l", "d"],
            Dir::South => ["\x1b[B", "j", "s"],
            Dir::West => ["\x1b[D", "h", "a"],
        };
        terminal.keys.write_all(keys[index % 3].as_bytes()).unwrap();
    }
    terminal.wait(|screen| screen.contents().contains("You reach the goal"));
    terminal.keys.write_all(b"r").unwrap();
    terminal.wait(|screen| screen.contents().contains("Playable") && !screen.contents().contains("seed 9 "));
    terminal.keys.write_all(b"q").unwrap();
    assert!(terminal.finish());
}

#[test]
fn the_terminal_is_restored_after_ctrl_c_and_sigterm() {
    let mut terminal = Terminal::open("play");
    terminal.keys.write_all(b"\x03").unwrap();
    assert!(terminal.finish());
    let terminal = Terminal::open("play");
    terminal.signal("TERM");
    assert!(!terminal.finish());
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_the_app_is_resumed() {
    let mut terminal = Terminal::open("play");
    terminal.keys.write_all(b"\x1a").unwrap();
    terminal.wait_until_restored();
    // It stops just after restoring the screen, so the first SIGCONT may come too early.
    while !terminal.parser.screen().alternate_screen() {
        terminal.signal("CONT");
        terminal
            .output
            .recv_timeout(Duration::from_millis(200))
            .iter()
            .for_each(|bytes| terminal.parser.process(bytes));
    }
    terminal.wait(|screen| screen.contents().contains("Playable"));
    terminal.keys.write_all(b"q").unwrap();
    assert!(terminal.finish());
}

#[test]
fn a_file_is_followed_through_saves_by_renaming_and_an_editor_gets_the_keys() {
    let folder = Folder::new();
    let path = |name: &str| folder.0.path().join(name);
    folder.run("new mine --from keep");
    std::fs::write(path("config.toml"), "keys.edit = 'ctrl-e'").unwrap();
    std::fs::write(
        path("my editor"),
        "echo ready; read rooms; sed s/=.27,/=$rooms,/ \"$1\" > new; cat new > \"$1\"",
    )
    .unwrap();
    let (mut terminal, text) =
        (Terminal::open_in(&folder, "play mine.toml --seed 1"), folder.read("mine.toml"));
    for (rooms, shown) in [("26", "seed 1 · 26 rooms"), ("'", "error"), ("27", "seed 1 · 27 rooms")] {
        std::fs::write(path("new"), text.replace("default = 25,", &format!("default = {rooms},"))).unwrap();
        std::fs::rename(path("new"), path("mine.toml")).unwrap();
        terminal.wait(|screen| screen.contents().contains(shown));
    }
    terminal.keys.write_all(b"\x05").unwrap();
    terminal.wait(|screen| screen.contents().contains("ready"));
    terminal.keys.write_all(b"12\n").unwrap();
    terminal.wait(|screen| screen.contents().contains("seed 1 · 12 rooms"));
    terminal.keys.write_all(b"q").unwrap();
    assert!(terminal.finish());
}
