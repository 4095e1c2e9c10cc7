//! The garden: figures to watch, turn, edit and breed.

pub mod editing;
mod height_key;
pub mod landscape;
mod stone;
mod view;
mod watch;
mod watch_view;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;

use self::watch::Watch;
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::base::random::{Rng, Seed};
use crate::nature::drawing::Drawing;
use crate::nature::picture::Camera;
use crate::nature::plant::{Freedom, Genome};
use crate::recipe::edit::StepSetting;
use crate::recipe::generations::SeededSystem;
use crate::recipe::{Artifact, Recipe};
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::generation::{Job, Order};
use crate::tui::settings::Action;
use crate::tui::tools::ToolKind;

/// A drawing grows in this many ticks, which is two seconds.
const FULLY_GROWN: usize = 60;
const SIBLINGS: u64 = 4;
const SEEDLINGS: usize = 6;
const DEGREES_A_KEY: f64 = 10.0;

pub struct GardenScreen {
    /// One, or several side by side.
    figures: Vec<Artifact>,
    /// While breeding: which figures are the favourites.
    favourites: Option<Vec<bool>>,
    camera: Camera,
    braille: bool,
    /// Whether a height map is seen from straight above.
    shows_plan: bool,
    /// In ticks.
    age: usize,
    /// The generation of its L-system that is on show in place of the figure.
    watch: Option<Box<Watch>>,
}

impl GardenScreen {
    pub fn new(figures: Vec<Artifact>) -> Self {
        let mut garden = Self {
            figures,
            favourites: None,
            camera: Camera::OBLIQUE,
            braille: false,
            shows_plan: false,
            age: FULLY_GROWN,
            watch: None,
        };
        if let Some(Artifact::Drawing(drawing)) = garden.figures.first() {
            garden.camera = drawing.camera();
            garden.braille = drawing.page.braille;
            garden.age = 0;
        }
        garden
    }

    /// For a small picture: fully grown, and in the finer strokes.
    pub fn thumbnail(figure: Artifact) -> Self {
        Self { age: FULLY_GROWN, braille: true, ..Self::new(vec![figure]) }
    }

    /// `order` is what made this figure.
    pub fn keep_view_of(&mut self, before: &Self, order: &Order) {
        if let (Some(watch), Ok(Some(system))) = (&before.watch, self.system(order)) {
            self.watch = watch.carried_over(system).ok().map(Box::new);
        }
        self.camera = before.camera;
        self.braille = before.braille;
        self.shows_plan = before.shows_plan;
        stone::keep_stage(&mut self.figures, &before.figures);
        self.age = FULLY_GROWN;
    }

    /// The first favourite, or else the first figure, if that is a drawing.
    pub fn chosen_drawing(&self) -> Option<&Drawing> {
        let index = self.favourites.iter().flatten().position(|&is_favourite| is_favourite).unwrap_or(0);
        match self.figures.get(index)? {
            Artifact::Drawing(drawing) => Some(drawing),
            _ => None,
        }
    }

    /// A recipe that grows the chosen figure again.
    pub fn recipe_text(&self, context: &Context) -> Option<String> {
        match self.chosen_drawing().and_then(|drawing| drawing.genome.as_ref()) {
            Some(genome) => Some(genome.recipe()),
            None => context.recipe().map(Recipe::to_toml_as_set),
        }
    }

    pub fn is_breeding(&self) -> bool {
        self.favourites.is_some()
    }

    /// Whether it shows an L-system's string, which no turtle draws.
    pub fn is_string(&self) -> bool {
        matches!(self.figures.first(), Some(Artifact::Text(_)))
    }

    /// The L-system behind the chosen figure, if it has one. An evolved plant's is in its genome.
    fn system(&self, order: &Order) -> Result<Option<SeededSystem>> {
        match self.chosen_drawing().and_then(|drawing| drawing.genome.as_ref()) {
            Some(genome) => Recipe::from_toml("bred.toml", &genome.recipe())?.l_system(&order.seed, None),
            None => order.recipe.l_system(&order.seed, order.genes.as_ref()),
        }
    }

    /// Going forward begins at the axiom, and going back at the last generation.
    fn begin_watching(&mut self, action: Action, context: &mut Context) -> Result<()> {
        let Some(system) = context.order().map(|order| self.system(order)).transpose()?.flatten() else {
            context.tell("Only an `lsystem` step has generations to step through.");
            return Ok(());
        };
        let number = if action == Action::NextGeneration { 0 } else { system.depth() };
        self.watch = Some(Box::new(Watch::new(system, number)?));
        self.age = FULLY_GROWN;
        context.message = None;
        Ok(())
    }

    fn is_evolved(&self) -> bool {
        self.chosen_drawing().is_some_and(|drawing| drawing.genome.is_some())
    }

    /// Whether the figure's making is its generations. That of an evolved plant is its search.
    fn is_written_system(&self, context: &Context) -> Result<bool> {
        let Some(order) = context.order().filter(|_| !self.is_evolved()) else { return Ok(false) };
        Ok(self.system(order)?.is_some())
    }

    fn turn(&mut self, dir: Dir) {
        self.camera.yaw += DEGREES_A_KEY * f64::from(dir.offset().x);
        self.camera.pitch += DEGREES_A_KEY * f64::from(dir.offset().y);
        if self.is_land() {
            self.camera.pitch = self.camera.pitch.clamp(landscape::PITCHES.0, landscape::PITCHES.1);
            self.shows_plan = false;
        }
    }

    fn is_land(&self) -> bool {
        matches!(self.figures.first(), Some(Artifact::Relief(_)))
    }

    /// The favourites and their children. With no favourite, children of all; from plants with no genome,
    /// children of the default one.
    fn breed(&mut self, rng: &mut Rng) {
        let mut all = Vec::new();
        let mut kept = Vec::new();
        for (index, figure) in self.figures.iter().enumerate() {
            let Artifact::Drawing(Drawing { genome: Some(genome), .. }) = figure else { continue };
            all.push(Genome::clone(genome));
            if self.favourites.as_ref().is_none_or(|favourites| favourites[index]) {
                kept.push(Genome::clone(genome));
            }
        }
        let mut parents = if kept.is_empty() { all } else { kept.clone() };
        if parents.is_empty() {
            parents.push(Genome::default());
        }

        let freedom = Freedom { angle: true, ..Freedom::default() };
        kept.truncate(SEEDLINGS / 2);
        while kept.len() < SEEDLINGS {
            let mother = &parents[rng.below(parents.len())];
            let father = &parents[rng.below(parents.len())];
            // One mutation is often too small to see.
            kept.push(mother.crossed(father, rng).mutated(freedom, rng).mutated(freedom, rng));
        }
        let figures = kept.iter().map(|genome| Artifact::Drawing(genome.grow(Default::default()))).collect();
        *self =
            Self { favourites: Some(vec![false; SEEDLINGS]), braille: self.braille, ..Self::new(figures) };
    }

    /// Digits pick favourites, and Enter opens an evolved plant as a recipe of its own.
    fn press_while_breeding(&mut self, key: KeyPress, context: &Context) -> Result<Reply> {
        if let Some(is_favourite) =
            key.list_index().and_then(|index| self.favourites.as_mut()?.get_mut(index))
        {
            *is_favourite = !*is_favourite;
            return Ok(Reply::Handled);
        }
        match self.recipe_text(context) {
            Some(text) if key.code() == KeyCode::Enter && self.is_evolved() => Ok(Reply::order(Order::new(
                Recipe::from_toml_or_builtin("bred.toml", &text)?,
                context.seed(),
            ))),
            _ => Ok(Reply::Ignored),
        }
    }

    /// The actions that make the figure again.
    fn regrow(&self, action: Action, order: &Order) -> Result<Reply> {
        let drawn_depth = self.chosen_drawing().and_then(|drawing| drawing.depth);
        Ok(match action {
            Action::Siblings => {
                let job = if self.figures.len() == 1 { Job::Row(SIBLINGS) } else { Job::One };
                Reply::order(Order { job, ..Order::new(order.recipe.clone(), order.seed.clone()) })
            }
            Action::Deeper => Reply::order(editing::change_depth(order, drawn_depth, 1)?),
            Action::Shallower => Reply::order(editing::change_depth(order, drawn_depth, -1)?),
            Action::Wider => Reply::order(editing::change_angle(order, 1.0)?),
            Action::Narrower => Reply::order(editing::change_angle(order, -1.0)?),
            Action::EditRules => editing::open_rules(&order.recipe)?,
            _ => Reply::Ignored,
        })
    }
}

fn is_editable(recipe: &Recipe) -> bool {
    recipe.has_setting(StepSetting::Rules) || recipe.has_setting(StepSetting::Entry)
}

impl Component for GardenScreen {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        match &self.watch {
            Some(watch) => watch.draw(frame, area, self.camera, self.braille, context.theme),
            None => self.draw_figures(frame, area, context),
        }
    }

    fn press(&mut self, key: KeyPress, area: Rect, context: &mut Context) -> Result<Reply> {
        if let Some(watch) = &mut self.watch {
            match watch.press(key, area, context)? {
                Reply::Close => {
                    self.watch = None;
                    return Ok(Reply::Handled);
                }
                Reply::Ignored => {}
                reply => return Ok(reply),
            }
        }
        match key.action {
            Some(action @ (Action::NextGeneration | Action::PreviousGeneration)) => {
                self.begin_watching(action, context)?;
            }
            Some(Action::Tool(ToolKind::Explain)) if self.is_written_system(context)? => {
                self.begin_watching(Action::NextGeneration, context)?;
            }
            _ if key.list_index().is_some() && self.favourites.is_some() => {
                return self.press_while_breeding(key, context);
            }
            _ if let Some(dir) = key.direction() => self.turn(dir),
            Some(Action::Breed) => self.breed(&mut Rng::new(Seed::random().number())),
            Some(Action::Reveal) if self.is_land() => self.shows_plan = !self.shows_plan,
            Some(Action::Reveal) if stone::first_rock(&self.figures).is_some() => {
                stone::show_next_stage(&mut self.figures);
            }
            Some(Action::EditRules) if let Some(rock) = stone::first_rock(&self.figures) => {
                return Ok(stone::open_rules(rock));
            }
            Some(Action::Reveal) => self.braille = !self.braille,
            Some(Action::Autoplay | Action::Restart) => {
                self.age = if self.is_moving() { FULLY_GROWN } else { 0 }
            }
            Some(
                Action::EditRules | Action::Deeper | Action::Shallower | Action::Wider | Action::Narrower,
            ) if self.is_evolved() => {
                context.tell("Enter opens this plant as an L-system, which can then be changed.");
            }
            Some(action) if let Some(order) = context.order() => return self.regrow(action, order),
            Some(_) => return Ok(Reply::Ignored),
            None => return self.press_while_breeding(key, context),
        }
        Ok(Reply::Handled)
    }

    fn is_moving(&self) -> bool {
        self.age < FULLY_GROWN
    }

    fn tick(&mut self, _context: &mut Context) -> Result<Reply> {
        self.age = (self.age + 1).min(FULLY_GROWN);
        Ok(Reply::Handled)
    }

    fn advice(&self, context: &Context) -> String {
        const TURN: &str = "{west}{south}{north}{east} turn";
        const WATCH: &str = "{previous-generation} {next-generation} generations";
        if self.watch.is_some() {
            return format!(
                "{WATCH}  {{west}}{{south}}{{north}}{{east}} symbol  {{edit-rules}} edit  {{deeper}} {{shallower}} depth  {{reveal}} braille  Esc closes"
            );
        }
        if self.favourites.is_some() {
            return "1-6 pick favourites, {breed} breeds from them, Enter opens one, {save} saves its recipe.".to_owned();
        }
        let has_entries = context.recipe().is_some_and(|recipe| recipe.has_setting(StepSetting::Entry));
        match self.figures.first() {
            Some(Artifact::Relief(_)) if context.theme.has_shades() => {
                [TURN, "{reveal} map or view   {deeper} {shallower} detail   {siblings} siblings"].join("   ")
            }
            Some(Artifact::Relief(_)) => "{deeper} {shallower} detail   {siblings} siblings".to_owned(),
            Some(Artifact::Text(_)) => [WATCH, "{deeper} {shallower} depth   {edit-rules} edit"].join("   "),
            Some(Artifact::Drawing(Drawing { genome: None, .. })) if !context.recipe().is_some_and(is_editable) => {
                "{deeper} {shallower} depth   {explain} explain   {siblings} siblings   {reveal} braille   {autoplay} grow".to_owned()
            }
            Some(Artifact::Rock(_)) => [TURN, stone::ADVICE].join("   "),
            _ if self.is_evolved() => {
                "{explain} evolution  Enter opens its L-system  {breed} breed  {siblings} siblings  {reveal} braille".to_owned()
            }
            _ if has_entries => {
                ["{edit-rules} entries   {deeper} {shallower} depth   {reveal} braille   {autoplay} grow", TURN].join("   ")
            }
            _ => [
                "{previous-generation} {next-generation} watch",
                "{deeper} {shallower} depth  {narrower} {wider} angle  {edit-rules} edit  {siblings} siblings",
                "{reveal} braille  {autoplay} grow  {breed} breed",
                TURN,
            ]
            .join("  "),
        }
    }
}
