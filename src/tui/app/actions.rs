//! Requests, and the actions that no component has taken.

use std::path::{Path, PathBuf};

use super::{App, Flow};
use crate::base::error::Result;
use crate::base::random::Seed;
use crate::files::{Existing, file_stem, open, save};
use crate::tui::component::{Reply, Request};
use crate::tui::dialogs::{ConfirmOverwrite, Help, Notice, Picker, Prompt, PromptFor, RecipePicker};
use crate::tui::generation::{Occasion, Order};
use crate::tui::history::LeftScreen;
use crate::tui::saving::{copy_recipe, toml_name};
use crate::tui::settings::Action;
use crate::tui::tabs::Tab;
use crate::tui::tools::{Tool, ToolKind};

impl App {
    pub(super) fn carry_out(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Order(order) => self.place(*order),
            Request::Generate(seed) => self.place(Order::first(self.fresh_recipe()?, seed)),
            Request::Open(source) => self.load(open(&source, &mut |_warning| ())?, &source, Seed::random()),
            Request::Restart(screen) => {
                let file = self.live_file.path().map(Path::to_owned);
                self.show(LeftScreen::new(*screen, self.context.origin.clone(), file), Occasion::Tweak)
            }
            Request::Press(key) => self.route(key),
            Request::SaveAs(name) => self.save(self.levels_folder.join(toml_name(&name)), Existing::Keep),
            Request::Overwrite(path) => self.save(path, Existing::Replace),
            Request::CopyRecipe(name) => {
                let path = self.levels_folder.with_file_name(toml_name(&name));
                let copy = copy_recipe(&self.recipe()?, &path)?;
                self.flow = Flow::Edit(path);
                self.place(Order::first(copy, self.context.seed()))
            }
            Request::SetParameter(value) => {
                let Some(Tool::Tune(tune)) = &mut self.tool else { return Ok(()) };
                tune.set(&value, &mut self.context).map_or(Ok(()), |order| self.place(order))
            }
            Request::Dialog(dialog) => {
                self.screen.pause();
                self.dialog = Some(dialog);
                Ok(())
            }
        }
    }

    pub(super) fn act(&mut self, action: Action) -> Result<()> {
        match action {
            Action::NewSeed => {
                let finished = self.worker.request_any(Order::first(self.fresh_recipe()?, Seed::random()));
                self.receive(finished)?;
            }
            Action::PreviousSeed => self.go_back()?,
            Action::Reroll(phase) => match self.context.order() {
                Some(order) => self.place(order.rerolled(phase)?)?,
                None => self.context.tell("Only a level that was generated here can be rerolled."),
            },
            Action::Breed => {
                self.place(Order::first_generation(
                    self.fresh_recipe()?,
                    self.screen.seed_to_offer(&self.context),
                ))?;
            }
            Action::Tool(kind) => self.toggle_tool(kind)?,
            Action::Tab(tab) => self.open_tab(tab)?,
            Action::NextTab => self.open_tab(Tab::after(&self.screen))?,
            Action::NewRun => self.begin_run(self.run_recipe()?, Seed::random())?,
            Action::ResumeRun => self.resume_run()?,
            Action::Edit => match self.live_file.path() {
                Some(file) => self.flow = Flow::Edit(file.to_owned()),
                // A built-in recipe has to be copied out first.
                None => {
                    let name = format!("my-{}", self.recipe()?.name());
                    self.open_dialog(Prompt::new(PromptFor::RecipeName, name));
                }
            },
            Action::Save => {
                let name = file_stem(&self.screen.saved_file(&self.context)?.name);
                self.open_dialog(Prompt::new(PromptFor::FileName, name));
            }
            Action::Open => match Picker::levels(&self.levels_folder) {
                Some(picker) => self.open_dialog(picker),
                None => {
                    let folder = self.levels_folder.display();
                    self.open_dialog(Notice::new(format!("There are no levels in {folder}/ yet.")));
                }
            },
            Action::TypeSeed => self.open_dialog(Prompt::new(PromptFor::Seed, String::new())),
            Action::PickRecipe => self.open_dialog(RecipePicker::new(&self.screen, &self.context)?),
            Action::Help => self.open_dialog(Help::new(&self.screen, &self.context)),
            Action::Quit => self.flow = Flow::Quit,
            _ => {}
        }
        Ok(())
    }

    fn save(&mut self, path: PathBuf, existing: Existing) -> Result<()> {
        if matches!(existing, Existing::Keep) && path.exists() {
            self.open_dialog(ConfirmOverwrite::new(path));
            return Ok(());
        }
        save(&path, &self.screen.saved_file(&self.context)?.bytes, existing)?;
        self.context.message = Some(format!("Saved {}.", path.display()));
        Ok(())
    }

    fn toggle_tool(&mut self, kind: ToolKind) -> Result<()> {
        self.screen.pause();
        self.context.message = None;
        if self.tool.take().is_some_and(|open| open.kind() == kind) {
            return Ok(());
        }
        let recipe = self.fresh_recipe()?;
        self.tool = Tool::open(kind, &self.screen, recipe, &mut self.context);
        self.refresh_tool()
    }

    /// Brings the open tool up to date with the screen, or closes it if it has no use there.
    pub(super) fn refresh_tool(&mut self) -> Result<()> {
        if self.tool.is_none() {
            return Ok(());
        }
        let recipe = self.fresh_recipe()?;
        match self.tool.as_mut().map(|tool| tool.refresh(&self.screen, recipe, &self.context)) {
            Some(Reply::Ask(request)) => return self.carry_out(request),
            Some(Reply::Close) => self.tool = None,
            _ => {}
        }
        Ok(())
    }
}
