"""The model of a test: it gives the scripted replies, and keeps what it was asked."""

from collections.abc import Callable
from typing import Any

from aitomatic_hooks import Function, around


class Model:
    """Each module and agent makes a model of its own, and they must all draw on the one script."""

    def __init__(self, run_out: Callable[[str], Exception]) -> None:
        from dana.common.sys_resource.llm.legacy_llm_resource import LegacyLLMResource
        from dana.common.sys_resource.llm.llm_query_executor import LLMQueryExecutor

        self.run_out = run_out
        self.prompt_of = watch_prompts()
        self.prompts: list[str] = []
        # With True, Dana makes up a reply itself.
        self.mock: Any = True

        @around(LLMQueryExecutor, "mock_llm_query")
        def make_up(original: Function, executor: Any, query: Any) -> Any:
            self.prompts.append(self.prompt_of(query))
            return original(executor, query)

        @around(LegacyLLMResource, "__init__")
        def create(original: Function, model: Any, /, *args: Any, **keywords: Any) -> None:
            original(model, *args, **keywords)
            model.with_mock_llm_call(self.mock)

    def supply_replies(self, sandbox: Any, request: dict[str, Any]) -> None:
        replies, keyed = request["replies"], request.get("repliesFor", [])

        async def answer(query: Any) -> dict[str, Any]:
            self.prompts.append(prompt := self.prompt_of(query))
            reply = next((each["reply"] for each in keyed if each["part"] in prompt), None)
            if reply is None and not replies:
                raise self.run_out(prompt)
            content = replies.pop(0) if reply is None else reply
            return {"choices": [{"message": {"role": "assistant", "content": content}}]}

        self.mock = answer if replies or keyed else True
        sandbox.context.get_system_llm_resource().with_mock_llm_call(self.mock)


def watch_prompts() -> Callable[[Any], str]:
    """Finds a prompt as the program wrote it, without the words that Dana puts around it."""
    from dana.core.builtin_types.agent_system import AgentInstance
    from dana.core.lang.interpreter.prompt_enhancement import PromptEnhancer

    unsent: list[str] = []

    def keeping(place: int) -> Function:
        def keep(original: Function, *args: Any, **keywords: Any) -> Any:
            texts = args[place : place + 1]
            unsent.extend(map(str, texts))
            return original(*args, **keywords)

        return keep

    around(PromptEnhancer, "enhance_prompt")(keeping(1))
    for method in ("_plan_impl", "_solve_impl", "_reason_impl"):
        around(AgentInstance, method)(keeping(2))

    def prompt_of(query: Any) -> str:
        sent = str(query["messages"][-1]["content"])
        written = max((text for text in unsent if text in sent), key=len, default=None)
        if written is None:
            return sent
        unsent.remove(written)
        return written

    return prompt_of
