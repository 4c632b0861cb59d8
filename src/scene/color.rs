//! Colors, with and without transparency.

use crate::error::{Error, Result, excerpt};

/// Red, green and blue of sRGB, each from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rgb(pub [f32; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0.0; 3]);
    pub const WHITE: Self = Self([1.0; 3]);

    /// A CSS color, without any transparency that it has.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Rgba::parse(text)?.rgb)
    }

    pub const fn with_alpha(self, alpha: f32) -> Rgba {
        Rgba { rgb: self, alpha }
    }

    /// Black or white, whichever stands out more against this color.
    pub fn opposite(self) -> Self {
        if self.luma() > 0.4 { Self::BLACK } else { Self::WHITE }
    }

    #[inline]
    pub fn mixed(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|channel| {
            self.0[channel] + (other.0[channel] - self.0[channel]) * share
        }))
    }

    /// How bright it looks, from 0 to 1.
    pub fn luma(self) -> f32 {
        0.299 * self.0[0] + 0.587 * self.0[1] + 0.114 * self.0[2]
    }

    #[inline]
    pub fn to_bytes(self) -> [u8; 3] {
        self.0.map(|channel| (channel * 255.0 + 0.5) as u8)
    }
}

/// A color, and how much it hides what is behind it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rgba {
    pub rgb: Rgb,
    /// From 0 for transparent to 1 for opaque.
    pub alpha: f32,
}

impl Rgba {
    pub const TRANSPARENT: Self = Rgb::BLACK.with_alpha(0.0);

    /// A CSS color: `navy`, `#1f4e79`, `#1f4e7980`, `rgb(31,78,121)`, `transparent` or `none`.
    pub fn parse(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::TRANSPARENT);
        }
        colorgrad::Color::from_html(text).map(|color| Self::from(&color)).map_err(|_| {
            Error::new(format!("`{}` is not a color", excerpt(text)))
                .cure("use a name such as navy, or #rrggbb")
        })
    }

    pub fn is_opaque(self) -> bool {
        self.alpha >= 1.0
    }

    /// Red, green and blue, each multiplied by alpha; and alpha. Colors are mixed in this form, so
    /// that a transparent one lends the mixture nothing of its hue.
    #[inline]
    pub fn premultiplied(self) -> [f32; 4] {
        let [red, green, blue] = self.rgb.0.map(|channel| channel * self.alpha);
        [red, green, blue, self.alpha]
    }

    #[inline]
    pub fn from_premultiplied([red, green, blue, alpha]: [f32; 4]) -> Self {
        if alpha <= 0.0 {
            return Self::TRANSPARENT;
        }
        Rgb([red, green, blue].map(|channel| channel / alpha)).with_alpha(alpha)
    }

    /// The color that is seen where this one lies on `behind`.
    pub fn on(self, behind: Rgb) -> Rgb {
        if self.is_opaque() { self.rgb } else { behind.mixed(self.rgb, self.alpha) }
    }

    pub fn to_bytes(self) -> [u8; 4] {
        let [red, green, blue] = self.rgb.to_bytes();
        [red, green, blue, (self.alpha * 255.0 + 0.5) as u8]
    }
}

impl From<&colorgrad::Color> for Rgba {
    fn from(color: &colorgrad::Color) -> Self {
        // Unlike `clamp`, this turns NaN into 0.
        let within = |level: f32| if level > 0.0 { level.min(1.0) } else { 0.0 };
        Rgb([color.r, color.g, color.b].map(within)).with_alpha(within(color.a))
    }
}
