"""Compile all kernels under one entry as one program, which more than halves the first run.

Left alone, Numba optimises each function with all that it calls and makes machine code of it, so
the innermost kernel is compiled once for each level above it. It also passes a tuple of arrays
figure by figure. This leans on Numba's inner workings, so jit.py can also do without it.
"""

from typing import Any

from numba import njit, types
from numba.core import cgutils, codegen, compiler, typed_passes, untyped_passes
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
)


class _Part(codegen.JITCodeLibrary):
    """One function's code, left as it is until an entry takes it in."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        return _NeverRun(self._codegen)


class _NeverRun:
    def __init__(self, real: Any) -> None:
        self._real = real

    def set_env(self, name: str, environment: Any) -> None:
        pass

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)


class _Whole(codegen.JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """Optimise once, and lightly.

        Numba's first round only prunes reference counts, which kernels do not have. Their loops
        are short and branchy, so LLVM's full effort takes half as long again and gains nothing.
        """
        passes, builder = self._codegen._module_pass_manager(opt=1, loop_vectorize=False)
        passes.run(self._final_module, builder)

    def add_linking_library(self, library: Any) -> None:
        if library not in self._linking_libraries:
            super().add_linking_library(library)
            for called in library._linking_libraries if isinstance(library, _Part) else ():
                self.add_linking_library(called)


class _Flags(compiler.Flags):
    """Compiler flags that are quick to compare, as Numba does for each overload that it tries."""

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Flags) and self._values == other._values


# They serve what a kernel does without: `with`, closures, branches on a type, overloads that
# Numba inlines, and array expressions.
_NEEDLESS_PASSES = (
    untyped_passes.WithLifting,
    untyped_passes.InlineClosureLikes,
    untyped_passes.DeadBranchPrune,
    typed_passes.InlineOverloads,
    typed_passes.NopythonRewrites,
)


def _pipeline(library_class: Any) -> Any:
    class Pipeline(compiler.Compiler):
        def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
            super().__init__(typing, target, library, *rest)
            self.state.library = library_class(target.codegen(), "kernels")
            self.state.library.enable_object_caching()
            self.state.flags = _Flags(self.state.flags)

        def define_pipelines(self) -> list[Any]:
            [manager] = super().define_pipelines()
            manager.passes = [each for each in manager.passes if each[0] not in _NEEDLESS_PASSES]
            manager.finalize()
            return [manager]

    return Pipeline


_PartPipeline, _WholePipeline = _pipeline(_Part), _pipeline(_Whole)


def whole(function: Any, **options: Any) -> Any:
    """Compile an entry, together with all the parts that it calls."""
    return njit(function, pipeline_class=_WholePipeline, **options)


def part(function: Any, **options: Any) -> Any:
    """Compile a kernel once, where Numba would do so for each literal and width of integer."""
    dispatcher: Any = njit(function, pipeline_class=_PartPipeline, **options)
    template_for = dispatcher.get_call_template

    def plain(argument: Any) -> Any:
        is_signed = isinstance(argument, types.Integer) and argument.signed
        return types.int64 if is_signed else types.unliteral(argument)

    dispatcher.get_call_template = lambda args, named: template_for([*map(plain, args)], named)
    return dispatcher


class _Reference(types.Type):
    """The address of a named tuple."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")

    @property
    def mangling_args(self) -> Any:
        return self.target.instance_class.__name__, ()


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Any) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _ReferenceFields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: Any, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target, strict=True)).get(name)


@lower_getattr_generic(_Reference)
def _load_field(context: Any, builder: Any, reference: Any, address: Any, name: str) -> Any:
    index = reference.target.fields.index(name)
    return builder.load(cgutils.gep_inbounds(builder, address, 0, index))


class _ReferenceTo(AbstractTemplate):
    key = _Reference

    def generic(self, args: Any, named: Any) -> Any:
        return _Reference(*args)(*args)


@lower_builtin(_Reference, types.BaseNamedTuple)
def _store_tuple(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return cgutils.alloca_once_value(builder, arguments[0])


REFERENCE_TO = types.Function(_ReferenceTo)  # takes a named tuple, and returns its address
