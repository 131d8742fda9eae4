"""A network that was trained on the simulation, as a JAX model and as a file."""

from omjax.models.emulator.emulator import Emulator, EmulatorSource, chosen_model, emulated, load_emulator

__all__ = ["Emulator", "EmulatorSource", "chosen_model", "emulated", "load_emulator"]
