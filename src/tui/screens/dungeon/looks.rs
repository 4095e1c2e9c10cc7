//! A palette applied to one level: the look of each of its kinds of terrain, its entities and its items.

use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use super::materials::MaterialMap;
use crate::base::colour::Rgb;
use crate::game::appearance::{Appearances, sprite_name};
use crate::game::item_colours::{ItemColours, written_palette};
use crate::game::palette::{Paint, Palette};
use crate::game::{Loot, Monster};
use crate::level::Level;
use crate::level::entity::{Entity, EntityKind, Item};
use crate::level::terrain::{FLOOR, Hue, Terrain, WALL};
use crate::recipe::Recipe;
use crate::tui::settings::{BasicColour, ColourDepth, Theme, nearest_hue, rgb};

/// Stands for a wall where there is no background colour to make walls a mass.
const PLAIN_WALL: char = '▒';
/// How much of its own colour lights the tiles round a key or a lock.
const ITEM_GLOW: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    /// Ground to walk on.
    Faint,
    Plain,
    Bold,
    /// Underlined, as a sleeper is.
    Lying,
    /// A dark glyph on a block of its colour.
    Block,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub glyph: char,
    /// The glyph where there are no shades.
    pub plain_glyph: char,
    /// Its colour where there are 16, if that is not simply the nearest.
    pub basic: Option<BasicColour>,
    /// See [`Paint`].
    pub upright: Option<char>,
    pub brink: Option<char>,
    pub fg: Rgb,
    /// `None` lets the ground show.
    pub bg: Option<Rgb>,
    pub patches: Option<Rgb>,
    pub light: Option<Rgb>,
    pub weight: Weight,
}

impl Look {
    pub fn new(paint: Paint, glyph: char, weight: Weight) -> Self {
        let glyph = paint.glyph.unwrap_or(glyph);
        Self {
            glyph,
            plain_glyph: glyph,
            basic: None,
            upright: paint.upright,
            brink: paint.brink,
            fg: paint.fg.unwrap_or(Theme::INK),
            bg: paint.bg,
            patches: paint.patches,
            light: paint.light,
            weight,
        }
    }

    /// The colours of its glyph and its background, where it stands on `ground`.
    pub fn colours(self, ground: Rgb) -> (Rgb, Rgb) {
        if self.weight == Weight::Block {
            (Theme::PAPER, self.fg)
        } else {
            (self.fg, self.bg.unwrap_or(ground))
        }
    }

    /// The one colour that it is known by.
    pub fn main_colour(self) -> Rgb {
        self.bg.filter(|bg| bg.chroma() > self.fg.chroma()).unwrap_or(self.fg)
    }

    /// Its glyph and style, unlit.
    pub fn styled(self, theme: Theme) -> (char, Style) {
        let bold = if matches!(self.weight, Weight::Bold | Weight::Block) {
            Modifier::BOLD
        } else if self.weight == Weight::Lying {
            Modifier::UNDERLINED
        } else {
            Modifier::empty()
        };
        if theme.has_shades() {
            let (fg, bg) = self.colours(Theme::PAPER);
            return (self.glyph, Style::new().fg(rgb(fg)).bg(rgb(bg)).add_modifier(bold));
        }
        let style = match self.basic {
            Some(colour) if theme.depth == ColourDepth::Basic => theme.basic(colour),
            _ => theme.ink(self.main_colour()).add_modifier(bold),
        };
        let style = match self.weight {
            Weight::Faint => style.add_modifier(Modifier::DIM),
            Weight::Block => style.add_modifier(Modifier::REVERSED),
            Weight::Plain | Weight::Bold | Weight::Lying => style,
        };
        (self.plain_glyph, style)
    }

    pub fn span(self, theme: Theme) -> Span<'static> {
        let (glyph, style) = self.styled(theme);
        Span::styled(glyph.to_string(), style)
    }
}

#[derive(Clone)]
pub struct Looks {
    pub palette: Palette,
    pub materials: MaterialMap,
    colours: ItemColours,
    /// What stands for each of those among 16 colours.
    basic_colours: Vec<(Rgb, BasicColour)>,
    letters: Appearances,
}

impl Looks {
    pub fn new(level: &Level) -> Self {
        let own_palette = palette_of(level);
        let tints_walls = own_palette.is_none();
        let palette = own_palette.or_else(|| Palette::standard().ok()).unwrap_or_default();
        let materials = MaterialMap::new(level, &palette, tints_walls);
        let colours = ItemColours::new(level);
        let basic_colours = BasicColour::share_out(colours.0.iter().map(|(_, colour)| *colour));
        Self { materials, colours, basic_colours, letters: Appearances::new(level), palette }
    }

    pub fn terrain(&self, glyph: char) -> Look {
        self.materials.usual.terrain(glyph)
    }

    pub fn hero(&self) -> Look {
        self.named("hero", Weight::Block)
    }

    pub fn goal(&self) -> Look {
        self.named("goal", Weight::Block)
    }

    pub fn torch(&self) -> Look {
        self.materials.usual.torch
    }

    pub fn named(&self, name: &str, weight: Weight) -> Look {
        Look::new(self.palette.entity(name).unwrap_or_default(), '?', weight)
    }

    pub fn key(&self, item: &Item) -> Look {
        self.coloured(self.named("key", Weight::Bold), item.as_str())
    }

    /// A lock is its key's letter, as a capital, on a block of its key's colour.
    pub fn lock(&self, item: &Item) -> Look {
        let letter = self.letters.item(item).glyph.to_ascii_uppercase();
        self.coloured(Look::new(Paint::default(), letter, Weight::Block), item.as_str())
    }

    pub fn monster(&self, monster: &Monster, entity: &Entity) -> Look {
        let mut paint = self.palette.entity("monster").unwrap_or_default();
        // One that carries an item is a boss of some kind, whatever its species.
        let rank = entity.kind.gives().and_then(|_| self.palette.entity("guardian"));
        let own = entity.name.as_deref().and_then(|name| self.palette.entity(name));
        for layer in [self.palette.entity(&monster.species.name), rank, own].into_iter().flatten() {
            paint = layer.over(paint);
        }
        Look::new(paint, monster.species.glyph, Weight::Bold)
    }

    /// A monster's look while it sleeps, which gives no light.
    pub fn asleep(&self, awake: Look) -> Look {
        let Look { fg, bg, .. } = self.named("asleep", Weight::Plain);
        Look { fg, bg, light: None, weight: Weight::Lying, ..awake }
    }

    /// A tile that a blow is about to land on.
    pub fn marked(&self) -> Look {
        self.named("marked", Weight::Bold)
    }

    /// An entity that is still to be taken or opened, or a barrier that is shut.
    pub fn entity(&self, entity: &Entity) -> Look {
        let look = match &entity.kind {
            EntityKind::Key { gives } => self.key(gives),
            EntityKind::Lever { gives } => self.coloured(self.named("lever", Weight::Bold), gives.as_str()),
            EntityKind::Door { needs, .. } if let Some(first) = needs.first() => {
                // It may need several kinds of item, and then has a glyph of its own.
                let glyph = self.letters.of(entity).glyph;
                Look { glyph, plain_glyph: glyph, ..self.lock(first) }
            }
            EntityKind::Switch { channel } => {
                self.coloured(self.named("switch", Weight::Bold), channel.as_str())
            }
            EntityKind::Barrier { channel, .. } => {
                self.coloured(self.named("barrier", Weight::Block), channel.as_str())
            }
            EntityKind::Trap => self.named("trap", Weight::Plain),
            EntityKind::Other { name } => {
                let fallback = self.palette.entity("other").unwrap_or_default();
                Look::new(
                    self.palette.entity(name.as_str()).unwrap_or_default().over(fallback),
                    '?',
                    Weight::Bold,
                )
            }
            _ => self.named(sprite_name(entity), Weight::Bold),
        };
        let Some(own) = entity.name.as_deref().and_then(|name| self.palette.entity(name)) else {
            return look;
        };
        let usual = Paint { fg: Some(look.fg), bg: look.bg, light: look.light, ..Paint::default() };
        let basic = look.basic.filter(|_| own.fg.is_none());
        Look { basic, ..Look::new(own.over(usual), look.glyph, look.weight) }
    }

    /// Stairs that lead `up` or `down` to another floor.
    pub fn flight(&self, way: &str) -> Look {
        let paint = |name: &str| self.palette.entity(name).unwrap_or_default();
        Look::new(paint(&format!("stairs-{way}")).over(paint("stairs")), '?', Weight::Bold)
    }

    /// What is left of an entity once it is opened, pulled or lowered.
    pub fn spent(&self, entity: &Entity) -> Option<Look> {
        let name = match entity.kind {
            EntityKind::Door { .. } => "open-door",
            EntityKind::Lever { .. } => "pulled",
            EntityKind::Barrier { .. } => "lowered",
            EntityKind::Other { .. } if Loot::of(entity).is_none() => return Some(self.entity(entity)),
            _ => return None,
        };
        let Look { fg, basic, .. } = self.entity(entity);
        Some(Look { fg, basic, ..self.named(name, Weight::Plain) })
    }

    /// For an item's colour.
    pub fn basic_colour(&self, colour: Rgb) -> Option<BasicColour> {
        self.basic_colours.iter().find(|(known, _)| *known == colour).map(|(_, basic)| *basic)
    }

    fn coloured(&self, look: Look, name: &str) -> Look {
        let fg = self.colours.get(name).unwrap_or(Theme::INK);
        Look { fg, basic: self.basic_colour(fg), light: Some(Rgb::BLACK.toward(fg, ITEM_GLOW)), ..look }
    }
}

/// The level's own or, for one that was saved without it, that of the built-in recipe that it names.
fn palette_of(level: &Level) -> Option<Palette> {
    let written = match level.field("palette") {
        Some(own) => own.clone(),
        None => Recipe::builtin_palette(level.recipe()?)?,
    };
    // A level from elsewhere may have a custom field of this name, so a misfit is no error.
    Palette::read(&written_palette(written)).ok()
}

/// Terrain that the palette does not name is a wall or a floor, tinted by its `colour`.
pub fn terrain_look(terrain: &Terrain, palette: &Palette, tints_walls: bool) -> Look {
    const BG_TINT: f64 = 0.15;
    let wall = palette.terrain("wall").unwrap_or_default();
    let floor = palette.terrain("floor").unwrap_or_default();
    let mut paint = match terrain.glyph {
        WALL => wall,
        FLOOR => floor,
        _ => Paint { bg: floor.bg, ..Paint::default() },
    };
    let named = palette.terrain(&terrain.name).filter(|_| !(terrain.glyph == WALL && terrain.name == "wall"));
    match (named, terrain.colour.map(colour_of_hue)) {
        (Some(named), _) => paint = named.over(paint),
        (None, Some(tint)) if terrain.glyph == WALL => {
            if tints_walls {
                paint.fg = paint.fg.map(|fg| fg.toward(tint, BG_TINT));
                paint.bg = paint.bg.map(|bg| bg.toward(tint, 2.0 * BG_TINT));
            }
        }
        (None, Some(tint)) => {
            paint.fg = Some(tint);
            paint.bg = paint.bg.map(|bg| bg.toward(tint, BG_TINT));
        }
        (None, None) => {}
    }
    let is_drawable = unicode_width::UnicodeWidthChar::width(terrain.glyph) == Some(1);
    let glyph = if is_drawable { terrain.glyph } else { '?' };
    let mut look = Look::new(paint, glyph, if terrain.walkable { Weight::Faint } else { Weight::Plain });
    if terrain.glyph == WALL {
        look.plain_glyph = PLAIN_WALL;
    } else if look.glyph == ' ' {
        // Without its colour a blank would be taken for rock.
        look.plain_glyph = glyph;
    }
    // Among 16 colours, stone and earth would be as loud as keys. Only water, plants and fire keep theirs.
    let is_earthy = nearest_hue(look.main_colour()) == Some(Hue::Yellow) && look.light.is_none();
    if is_earthy || [WALL, FLOOR].contains(&terrain.glyph) {
        look.basic = Some(BasicColour::NEUTRAL);
    }
    look
}

fn colour_of_hue(hue: Hue) -> Rgb {
    Rgb(match hue {
        Hue::Red => [216, 80, 64],
        Hue::Green => [88, 168, 80],
        Hue::Yellow => [208, 168, 72],
        Hue::Blue => [72, 120, 224],
        Hue::Magenta => [176, 96, 200],
        Hue::Cyan => [72, 184, 192],
        Hue::Grey => [140, 140, 144],
    })
}
