//! The app in a real pseudo-terminal.

use std::fs;
use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use mossgate::Dir;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::folder::{Folder, PROGRAM};
use crate::{dungeon, recipe};

const CTRL_C: &str = "\x03";
const CTRL_E: &str = "\x05";
const CTRL_Z: &str = "\x1a";

/// Only keeps a failure from hanging.
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// The running app, and an emulator of the terminal that it draws on.
struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

impl Terminal {
    fn open(arguments: &str) -> Self {
        Self::open_in(&Folder::new(), arguments)
    }

    /// Starts the app, and waits for its first screen.
    fn open_in(folder: &Folder, arguments: &str) -> Self {
        let pty = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(PROGRAM);
        command.args(arguments.split(' '));
        command.cwd(folder.root());
        command.env("MOSSGATE_CONFIG", folder.path("config.toml"));
        command.env("VISUAL", "sh 'my editor'");
        let mut terminal = Self {
            child: pty.slave.spawn_command(command).unwrap(),
            output: read_in_background(pty.master.try_clone_reader().unwrap()),
            keyboard: pty.master.take_writer().unwrap(),
            master: pty.master,
            emulator: vt100::Parser::default(),
        };
        terminal.wait_for_text("q quit");
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    fn send_signal(&self, name: &str) {
        let line = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
    }

    fn wait_until(&mut self, is_done: impl Fn(&vt100::Screen) -> bool) {
        while !is_done(self.emulator.screen()) {
            let Ok(bytes) = self.output.recv_timeout(TIME_LIMIT) else {
                panic!("stuck at:\n{}", self.emulator.screen().contents())
            };
            self.emulator.process(&bytes);
        }
    }

    fn wait_for_text(&mut self, text: &str) {
        self.wait_until(|screen| screen.contents().contains(text));
    }

    fn wait_until_restored(&mut self) {
        self.wait_until(|screen| !screen.alternate_screen() && !screen.hide_cursor());
    }

    /// Waits for the app to end, checks that it left the terminal usable, and tells whether it succeeded.
    fn finish(mut self) -> bool {
        self.wait_until_restored();
        let status = self.child.wait().unwrap();
        let modes = format!("{:?}", self.master.get_termios().unwrap().local_flags);
        assert!(modes.contains("ICANON"), "the terminal is still in raw mode");
        status.success()
    }
}

/// Reading blocks, so a thread does it and the test waits on a channel, which can time out.
fn read_in_background(mut reader: Box<dyn Read + Send>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(count @ 1..) = reader.read(&mut buffer) {
            let _ = sender.send(buffer[..count].to_vec());
        }
    });
    receiver
}

/// The arrow, the vi key and the WASD key for a move.
fn keys_for(dir: Dir) -> [&'static str; 3] {
    match dir {
        Dir::North => ["\x1b[A", "k", "w"],
        Dir::East => ["\x1b[C", "l", "d"],
        Dir::South => ["\x1b[B", "j", "s"],
        Dir::West => ["\x1b[D", "h", "a"],
    }
}

#[test]
fn a_level_is_played_to_the_win() {
    let level = dungeon(&recipe("temple", &[]), 9);
    let mut terminal = Terminal::open("play temple --seed 9 --walk");
    terminal.wait_for_text("Playable");
    for (turn, &dir) in level.solution().unwrap().iter().enumerate() {
        let keys = keys_for(dir);
        terminal.press(keys[turn % keys.len()]);
    }
    terminal.wait_for_text("You reach the goal");

    terminal.press("r");
    terminal.wait_until(|screen| {
        screen.contents().contains("Playable") && !screen.contents().contains("seed 9 ")
    });
    terminal.press("q");
    assert!(terminal.finish());
}

#[test]
fn the_terminal_is_restored_after_ctrl_c_and_sigterm() {
    let mut terminal = Terminal::open("play");
    terminal.press(CTRL_C);
    assert!(terminal.finish());

    let terminal = Terminal::open("play");
    terminal.send_signal("TERM");
    assert!(!terminal.finish());
}

#[test]
fn quitting_works_on_a_cyrillic_layout() {
    // Ctrl-C as the kitty protocol sends it, and the letter on the Q key.
    for keys in ["\x1b[1089;5u", "й"] {
        let mut terminal = Terminal::open("play first");
        terminal.press(keys);
        assert!(terminal.finish());
    }
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_the_app_is_resumed() {
    let mut terminal = Terminal::open("play");
    terminal.press(CTRL_Z);
    terminal.wait_until_restored();
    // It stops just after restoring the screen, so the first SIGCONT may come too early.
    while !terminal.emulator.screen().alternate_screen() {
        terminal.send_signal("CONT");
        if let Ok(bytes) = terminal.output.recv_timeout(Duration::from_millis(200)) {
            terminal.emulator.process(&bytes);
        }
    }
    terminal.wait_for_text("Playable");
    terminal.press("q");
    assert!(terminal.finish());
}

/// Stands in for an editor: it reads a number from the keyboard, and puts that in place of 27 rooms.
const EDITOR_SCRIPT: &str = "echo ready; read rooms; sed s/=.27,/=$rooms,/ \"$1\" > new; cat new > \"$1\"";

#[test]
fn a_file_is_followed_through_saves_by_renaming_and_an_editor_gets_the_keys() {
    let folder = Folder::new();
    folder.run("new mine --from keep");
    folder.write("config.toml", "keys.edit = 'ctrl-e'");
    folder.write("my editor", EDITOR_SCRIPT);
    let original = folder.read("mine.toml");
    let mut terminal = Terminal::open_in(&folder, "play mine.toml --seed 1");
    // The file is watched only once its first level is on show.
    terminal.wait_for_text("Playable");

    for (rooms, shown) in [("26", "seed 1 · 26 rooms"), ("'", "error"), ("27", "seed 1 · 27 rooms")] {
        folder.write("new", original.replace("default = 25,", &format!("default = {rooms},")));
        fs::rename(folder.path("new"), folder.path("mine.toml")).unwrap();
        terminal.wait_for_text(shown);
    }

    terminal.press(CTRL_E);
    terminal.wait_for_text("ready");
    terminal.press("12\n");
    terminal.wait_for_text("seed 1 · 12 rooms");
    terminal.press("q");
    assert!(terminal.finish());
}

#[test]
fn a_key_that_is_moved_in_tiled_changes_the_verdict() {
    let folder = Folder::new();
    let map = include_str!("../stored/level-1.tmx");
    folder.write("a.tmx", map);
    let mut terminal = Terminal::open_in(&folder, "play a.tmx");
    terminal.wait_for_text("Playable");
    folder.write("a.tmx", map.replace(r#"type="key" x="32""#, r#"type="key" x="64""#));
    terminal.wait_for_text("Unwinnable");
    terminal.press("q");
    assert!(terminal.finish());
}

#[test]
fn a_recipe_follows_the_files_of_its_shapes() {
    let folder = Folder::new();
    let vault = include_str!("../tiled/vault.tmx");
    folder.write("a.toml", include_str!("../tiled/rooms.toml").replace("vault.tmx", "rooms/vault.tmx"));
    folder.write("rooms/vault.tmx", vault);
    let mut terminal = Terminal::open_in(&folder, "play a.toml --seed 1");
    terminal.wait_for_text("Playable");
    folder.write("rooms/vault.tmx", vault.replace(r#"x="104""#, r#"x="900""#));
    terminal.wait_for_text("object 4");
    folder.write("rooms/vault.tmx", vault);
    terminal.wait_until(|screen| !screen.contents().contains("object 4"));
    terminal.press("q");
    assert!(terminal.finish());
}
