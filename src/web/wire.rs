//! The wire lab and the examples.

use super::JsAntenna;
use super::convert::Returned;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_class = Antenna)]
impl JsAntenna {
    /// A lossless four-port antenna with patterns, computed with nec2c; ports 1, 2 and 3, 4 are the usual clusters.
    /// `"dipoles"` is the paper's four dipoles, from 650 to 850 MHz. `"handset"` is a wire grid with four unequal
    /// monopoles, from 800 to 1000 MHz; its patterns are scaled by a few per cent to radiate what its ports accept.
    pub fn example(
        #[wasm_bindgen(unchecked_param_type = "\"dipoles\" | \"handset\"")] name: JsValue,
    ) -> Returned<Self> {
        Ok(Self(crate::wire::example(&name.as_string().unwrap_or_default())?))
    }
}
